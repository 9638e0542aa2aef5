package dev.wabi.servlet4.context;

import dev.wabi.api.descriptor.JspConfig;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import javax.servlet.descriptor.JspConfigDescriptor;
import javax.servlet.descriptor.JspPropertyGroupDescriptor;
import javax.servlet.descriptor.TaglibDescriptor;
import org.jspecify.annotations.Nullable;

/** The {@code <jsp-config>} under the types of the API. Each collection is a copy, which the caller may change. */
record JspConfigView(JspConfig config) implements JspConfigDescriptor {
    @Override
    public Collection<TaglibDescriptor> getTaglibs() {
        List<TaglibDescriptor> taglibs = new ArrayList<>();
        config.taglibs().forEach((uri, location) -> taglibs.add(new Taglib(uri, location)));
        return taglibs;
    }

    @Override
    public Collection<JspPropertyGroupDescriptor> getJspPropertyGroups() {
        return config.groups().stream().map(Group::new).collect(Collectors.toCollection(ArrayList::new));
    }

    record Taglib(String uri, String location) implements TaglibDescriptor {
        @Override
        public String getTaglibURI() {
            return uri;
        }

        @Override
        public String getTaglibLocation() {
            return location;
        }
    }

    record Group(JspConfig.PropertyGroup group) implements JspPropertyGroupDescriptor {
        @Override
        public Collection<String> getUrlPatterns() {
            return new ArrayList<>(group.urlPatterns());
        }

        @Override
        public Collection<String> getIncludePreludes() {
            return new ArrayList<>(group.preludes());
        }

        @Override
        public Collection<String> getIncludeCodas() {
            return new ArrayList<>(group.codas());
        }

        @Override
        public @Nullable String getElIgnored() {
            return group.properties().get("el-ignored");
        }

        @Override
        public @Nullable String getPageEncoding() {
            return group.properties().get("page-encoding");
        }

        @Override
        public @Nullable String getScriptingInvalid() {
            return group.properties().get("scripting-invalid");
        }

        @Override
        public @Nullable String getIsXml() {
            return group.properties().get("is-xml");
        }

        @Override
        public @Nullable String getDeferredSyntaxAllowedAsLiteral() {
            return group.properties().get("deferred-syntax-allowed-as-literal");
        }

        @Override
        public @Nullable String getTrimDirectiveWhitespaces() {
            return group.properties().get("trim-directive-whitespaces");
        }

        @Override
        public @Nullable String getDefaultContentType() {
            return group.properties().get("default-content-type");
        }

        @Override
        public @Nullable String getBuffer() {
            return group.properties().get("buffer");
        }

        @Override
        public @Nullable String getErrorOnUndeclaredNamespace() {
            return group.properties().get("error-on-undeclared-namespace");
        }
    }
}
