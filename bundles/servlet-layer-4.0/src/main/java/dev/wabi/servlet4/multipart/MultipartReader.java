package dev.wabi.servlet4.multipart;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.http.ClientException;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.AppOptions;
import dev.wabi.dispatcher.syntax.RefusedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.servlet.http.HttpServletResponse;
import org.apache.commons.fileupload.FileItemIterator;
import org.apache.commons.fileupload.FileItemStream;
import org.apache.commons.fileupload.FileUpload;
import org.apache.commons.fileupload.FileUploadBase;
import org.apache.commons.fileupload.FileUploadException;
import org.apache.commons.fileupload.InvalidFileNameException;
import org.apache.commons.fileupload.MultipartStream;

/**
 * Reads the parts of one request, within the limits of its servlet and of the server. A refusal for a size has the words
 * "size" and "exceeds", by which Spring tells it from other failures.
 */
final class MultipartReader {
    private static final int TOO_LARGE = HttpServletResponse.SC_REQUEST_ENTITY_TOO_LARGE;
    private static final Pattern QUOTED_PAIR = Pattern.compile("\\\\(.)");

    private final ServletDefinition.Multipart config;
    private final AppOptions options;
    private final Path folder;
    private int fieldBytesLeft;

    MultipartReader(ServletDefinition.Multipart config, AppContext context) {
        this.config = config;
        this.options = context.options();
        this.folder = context.definition().workFolder().resolve(config.location());
        this.fieldBytesLeft = options.maxFormBytes();
    }

    /** @param parts gets each as it is read, so that the caller can delete them after a failure too */
    void read(MultipartSource source, List<UploadedPart> parts) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new IOException("The location of the servlet's multipart configuration is no folder: " + folder);
        }
        FileUpload parser = new FileUpload();
        parser.setSizeMax(Math.max(-1, config.maxRequestSize()));
        parser.setFileSizeMax(Math.max(-1, config.maxFileSize()));
        parser.setPartHeaderSizeMax(options.maxPartHeaderBytes());
        try {
            for (FileItemIterator items = parser.getItemIterator(source); items.hasNext(); ) {
                if (parts.size() >= options.maxParts()) {
                    throw new RefusedException(TOO_LARGE, "The request has more than " + options.maxParts() + " parts");
                }
                parts.add(read(items.next()));
            }
        } catch (FileUploadBase.FileUploadIOException wrapper) {
            throw refuse(requireNonNull(wrapper.getCause()));
        } catch (FileUploadException
                | InvalidFileNameException
                | MultipartStream.MalformedStreamException
                | MultipartStream.IllegalBoundaryException fault) {
            throw refuse(fault);
        }
    }

    private UploadedPart read(FileItemStream item) throws IOException {
        String fileName =
                item.isFormField() ? null : QUOTED_PAIR.matcher(item.getName()).replaceAll("$1");
        PartContent content = fileName == null
                ? readField(item)
                : PartContent.read(item.openStream(), config.fileSizeThreshold(), folder);
        return new UploadedPart(item.getFieldName(), fileName, item.getHeaders(), content, folder);
    }

    /** Fields become parameters, so they stay in memory, and share the limit of a form. */
    private PartContent readField(FileItemStream item) throws IOException {
        byte[] value = item.openStream().readNBytes(fieldBytesLeft + 1);
        fieldBytesLeft -= value.length + item.getFieldName().length();
        if (fieldBytesLeft < 0) {
            throw new RefusedException(
                    TOO_LARGE, "The size of the form's fields exceeds " + options.maxFormBytes() + " bytes");
        }
        return PartContent.of(value);
    }

    /** Throws for a limit, since the API wants an IllegalStateException for that. */
    private IOException refuse(Throwable fault) {
        if (fault instanceof FileUploadBase.FileSizeLimitExceededException file) {
            throw new RefusedException(
                    TOO_LARGE,
                    "The size of the part " + file.getFieldName() + " exceeds " + config.maxFileSize() + " bytes");
        }
        if (fault instanceof FileUploadBase.SizeLimitExceededException size) {
            boolean whole = size.getPermittedSize() == config.maxRequestSize();
            throw new RefusedException(
                    TOO_LARGE,
                    "The size of " + (whole ? "the request" : "a part's headers") + " exceeds "
                            + size.getPermittedSize() + " bytes");
        }
        return new ClientException(
                HttpServletResponse.SC_BAD_REQUEST, "The multipart body is malformed: " + fault.getMessage());
    }
}
