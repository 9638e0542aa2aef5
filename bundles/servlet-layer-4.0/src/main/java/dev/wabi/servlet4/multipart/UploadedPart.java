package dev.wabi.servlet4.multipart;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import javax.servlet.http.Part;
import org.apache.commons.fileupload.FileItemHeaders;
import org.jspecify.annotations.Nullable;

/** One part of a request. It is public for callers that come by reflection, as EL does. */
public final class UploadedPart implements Part {
    private final String name;
    private final @Nullable String fileName;
    private final FileItemHeaders headers;
    private final PartContent content;
    private final Path folder;

    /** Kept apart, since a field stays a parameter when the app deletes its part. */
    private final byte @Nullable [] fieldValue;

    UploadedPart(String name, @Nullable String fileName, FileItemHeaders headers, PartContent content, Path folder) {
        this.name = name;
        this.fileName = fileName;
        this.headers = headers;
        this.content = content;
        this.folder = folder;
        this.fieldValue = fileName == null ? content.inMemory() : null;
    }

    /** Null if the part is a file. */
    byte @Nullable [] fieldValue() {
        return fieldValue;
    }

    @Override
    public String getName() {
        return name;
    }

    @Override
    public @Nullable String getSubmittedFileName() {
        return fileName;
    }

    @Override
    public @Nullable String getContentType() {
        return getHeader("Content-Type");
    }

    @Override
    public long getSize() {
        return content.size();
    }

    @Override
    public InputStream getInputStream() throws IOException {
        return content.open();
    }

    @Override
    public void write(String target) throws IOException {
        try {
            content.saveAs(folder.resolve(target));
        } catch (InvalidPathException impossible) {
            throw new IOException(impossible.getMessage(), impossible);
        }
    }

    @Override
    public void delete() throws IOException {
        content.delete();
    }

    @Override
    public @Nullable String getHeader(String header) {
        return headers.getHeader(header);
    }

    @Override
    public Collection<String> getHeaders(String header) {
        return listOf(headers.getHeaders(header));
    }

    @Override
    public Collection<String> getHeaderNames() {
        return listOf(headers.getHeaderNames());
    }

    private static List<String> listOf(Iterator<String> values) {
        List<String> list = new ArrayList<>();
        values.forEachRemaining(list::add);
        return list;
    }
}
