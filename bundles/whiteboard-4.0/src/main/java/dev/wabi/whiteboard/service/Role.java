package dev.wabi.whiteboard.service;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.descriptor.ServletDefinition;
import java.util.EventListener;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a service is to the whiteboard, with the properties of that kind. */
public sealed interface Role {
    /** In the order in which they start, so that no servlet runs before its filters. */
    enum Kind {
        CONTEXT,
        PREPROCESSOR,
        LISTENER,
        FILTER,
        SERVLET,
        RESOURCE;

        /** Whether requests end at it. */
        public boolean isHandler() {
            return this == SERVLET || this == RESOURCE;
        }

        public boolean selectsContext() {
            return this != CONTEXT && this != PREPROCESSOR;
        }
    }

    Kind kind();

    /** The name that its properties give it. */
    default @Nullable String name() {
        return null;
    }

    default List<String> patterns() {
        return List.of();
    }

    default Map<String, String> initParams() {
        return Map.of();
    }

    /** If it has any, it is used only while it wins one of them. */
    default List<Claim> claims() {
        return List.of();
    }

    /** @param path decoded; like the written one, it is empty for the root */
    record OfContext(@Nullable String name, String writtenPath, String path, Map<String, String> initParams)
            implements Role {
        @Override
        public Kind kind() {
            return Kind.CONTEXT;
        }

        @Override
        public List<Claim> claims() {
            return List.of(new Claim(Claim.Type.CONTEXT_NAME, String.valueOf(name)));
        }
    }

    record OfPreprocessor(Map<String, String> initParams) implements Role {
        @Override
        public Kind kind() {
            return Kind.PREPROCESSOR;
        }
    }

    /** @param types the listener interfaces under which it is registered, which alone it is called as */
    record OfListener(List<Class<? extends EventListener>> types) implements Role {
        @Override
        public Kind kind() {
            return Kind.LISTENER;
        }
    }

    record OfFilter(
            @Nullable String name,
            List<String> patterns,
            List<String> regexes,
            List<String> servletNames,
            Set<DispatcherType> dispatchers,
            boolean asyncSupported,
            Map<String, String> initParams)
            implements Role {
        @Override
        public Kind kind() {
            return Kind.FILTER;
        }
    }

    /** @param errorPages as written: statuses, {@code 4xx}, {@code 5xx} and names of exceptions */
    record OfServlet(
            @Nullable String name,
            List<String> patterns,
            List<String> errorPages,
            boolean asyncSupported,
            ServletDefinition.@Nullable Multipart multipart,
            Map<String, String> initParams)
            implements Role {
        @Override
        public Kind kind() {
            return Kind.SERVLET;
        }

        @Override
        public List<Claim> claims() {
            return Stream.of(
                            Claim.each(Claim.Type.PATTERN, patterns),
                            Claim.each(Claim.Type.ERROR, errors()),
                            Claim.each(
                                    Claim.Type.SERVLET_NAME,
                                    name != null && patterns.isEmpty() ? List.of(name) : List.of()))
                    .flatMap(Function.identity())
                    .toList();
        }

        /** With each range spelt out. */
        private List<String> errors() {
            return errorPages.stream().flatMap(OfServlet::expand).distinct().toList();
        }

        private static Stream<String> expand(String page) {
            if (!page.matches("[45]xx")) {
                return Stream.of(page);
            }
            int first = Character.digit(page.charAt(0), 10) * 100;
            return IntStream.range(first, first + 100).mapToObj(Integer::toString);
        }
    }

    record OfResource(List<String> patterns, String prefix) implements Role {
        @Override
        public Kind kind() {
            return Kind.RESOURCE;
        }

        @Override
        public List<Claim> claims() {
            return Claim.each(Claim.Type.PATTERN, patterns).toList();
        }
    }
}
