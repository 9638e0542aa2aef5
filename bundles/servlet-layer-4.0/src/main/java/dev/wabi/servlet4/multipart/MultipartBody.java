package dev.wabi.servlet4.multipart;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.syntax.FormParser;
import dev.wabi.dispatcher.syntax.MediaType;
import dev.wabi.dispatcher.syntax.RefusedException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import javax.servlet.http.Part;
import org.jspecify.annotations.Nullable;

/** A multipart body that has been read: all of its parts, or else the reason why there are none. */
public final class MultipartBody {
    private final AppContext context;
    private final List<UploadedPart> parts = new ArrayList<>();
    private @Nullable Exception failure;

    public MultipartBody(MultipartSource source, ServletDefinition.Multipart config, AppContext context) {
        this.context = context;
        boolean whole = false;
        try {
            new MultipartReader(config, context).read(source, parts);
            whole = true;
        } catch (IOException | RefusedException refused) {
            failure = refused;
        } finally {
            if (!whole) {
                delete();
                parts.clear();
            }
        }
    }

    public List<Part> parts() throws IOException {
        if (failure instanceof IOException unreadable) {
            throw unreadable;
        }
        if (failure instanceof RuntimeException refused) {
            throw refused;
        }
        return new ArrayList<>(parts);
    }

    /**
     * As on Tomcat, a body that was refused has no fields and throws nothing here. Frameworks read parameters before and
     * after the call of getParts at which they expect the failure.
     *
     * @param encoding the request's, for fields that name none
     */
    public void addFieldsTo(FormParser parameters, @Nullable String encoding) {
        if (failure != null) {
            context.logger()
                    .info(
                            "The fields of a multipart request are left out: {}",
                            String.valueOf(failure.getMessage()).replaceAll("\\p{Cntrl}", "?"));
        }
        Charset usual = requireNonNullElse(MediaType.charsetOrNull(encoding), ISO_8859_1);
        for (UploadedPart part : parts) {
            byte[] value = part.fieldValue();
            if (value != null) {
                String named = MediaType.parse(requireNonNullElse(part.getContentType(), ""))
                        .charset();
                parameters.addDecoded(
                        part.getName(), new String(value, requireNonNullElse(MediaType.charsetOrNull(named), usual)));
            }
        }
    }

    /** Removes the temporary files. */
    public void delete() {
        for (UploadedPart part : parts) {
            try {
                part.delete();
            } catch (IOException stays) {
                context.logger().warn("The temporary file of an upload cannot be deleted", stays);
            }
        }
    }
}
