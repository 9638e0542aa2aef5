package dev.wabi.connector.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wabi.api.http.Header;
import dev.wabi.api.http.ResponseHead;
import dev.wabi.connector.request.RequestHead;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives one request its one answer, in whichever way the handler chooses. */
final class Responder {
    private static final Header PLAIN_TEXT = new Header("Content-Type", "text/plain;charset=UTF-8");
    private static final Header RETRY_SOON = new Header("Retry-After", "1");

    private final RequestHead request;
    private final ResponseFraming framing;
    private final WriteQueue writes;
    private final Gzip gzip;
    private @Nullable ResponseStream response;
    private @Nullable GzipStream compressor;
    private @Nullable Supplier<List<Header>> trailers;

    Responder(RequestHead request, ResponseFraming framing, WriteQueue writes, Gzip gzip) {
        this.request = request;
        this.framing = framing;
        this.writes = writes;
        this.gzip = gzip;
    }

    boolean started() {
        return response != null;
    }

    /** 0 before the answer. */
    int status() {
        return response == null ? 0 : response.status();
    }

    long bodyBytes() {
        return response == null ? 0 : response.written();
    }

    void setTrailers(Supplier<List<Header>> fields) {
        trailers = fields;
    }

    OutputStream switchProtocols(ResponseHead head) {
        checkNotStarted();
        response = ResponseStream.afterSwitch(framing, writes, head);
        return response;
    }

    void sendContinue() {
        if (!started()) {
            writes.post(framing.continueResponse(), 0, false);
        }
    }

    void send(ResponseHead head, byte[] body, int length) throws IOException {
        Gzip.Choice choice = gzip.choose(request, head, length);
        if (choice == Gzip.Choice.COMPRESS) {
            byte[] packed = GzipStream.compress(body, length);
            sendWhole(choice.applyTo(head), packed, packed.length);
        } else {
            sendWhole(choice.applyTo(head), body, length);
        }
    }

    OutputStream sendStream(ResponseHead head, long length) throws IOException {
        // The head leaves later, and by then the caller may have changed its list.
        ResponseHead kept = new ResponseHead(head.status(), List.copyOf(head.headers()));
        Gzip.Choice choice = gzip.choose(request, kept, length);
        boolean compress = choice == Gzip.Choice.COMPRESS;
        ResponseStream stream = start(choice.applyTo(kept), compress ? -1 : length);
        if (!compress || stream.bodyless()) {
            return stream;
        }
        compressor = new GzipStream(stream, length);
        return compressor;
    }

    void sendFile(ResponseHead head, Path path, long offset, long length) throws IOException {
        FileChannel file = FileChannel.open(path);
        // A read on an interrupted thread would close the file, and the interrupt was meant for the app.
        boolean interrupted = Thread.interrupted();
        boolean handedOver = false;
        try {
            OutputStream out = sendStream(head, length);
            if (out instanceof ResponseStream stream && stream.prefersTransfer()) {
                stream.transfer(file, offset);
                handedOver = true;
                writes.checkOpen();
            } else if (!requireNonNull(response).bodyless()) {
                copy(file, offset, length, out);
            }
            out.close();
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            if (!handedOver) {
                file.close();
            }
        }
    }

    /** The connector's own answer, unless the handler has begun one. */
    void refuse(int status, String reason) {
        if (started()) {
            return;
        }
        trailers = null;
        byte[] text = (reason + "\n").getBytes(UTF_8);
        List<Header> headers = status == 503 ? List.of(PLAIN_TEXT, RETRY_SOON) : List.of(PLAIN_TEXT);
        try {
            sendWhole(new ResponseHead(status, headers), text, text.length);
        } catch (IOException clientIsGone) {
            abort();
        }
    }

    /** Does nothing to a response that is complete. */
    void abort() {
        if (compressor != null) {
            compressor.release();
        }
        (response != null ? response : start(new ResponseHead(500, List.of()), -1)).abort();
    }

    private void sendWhole(ResponseHead head, byte[] body, int length) throws IOException {
        ResponseStream stream = start(head, length);
        stream.write(body, 0, length);
        stream.close();
    }

    private void checkNotStarted() {
        if (started()) {
            throw new IllegalStateException("The request has been answered");
        }
    }

    private ResponseStream start(ResponseHead head, long length) {
        checkNotStarted();
        boolean valid = head.status() >= 100 && head.status() <= 999;
        ResponseHead sendable = valid ? head : new ResponseHead(500, head.headers());
        response = ResponseStream.of(
                framing, writes, sendable, length, request.method().equals("HEAD"));
        response.setTrailers(trailers);
        trailers = null;
        return response;
    }

    private static void copy(FileChannel file, long offset, long length, OutputStream out) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(length, BodySlice.MAX_BYTES));
        for (long done = 0; done < length; ) {
            buffer.clear().limit((int) Math.min(buffer.capacity(), length - done));
            int count = file.read(buffer, offset + done);
            if (count < 0) {
                throw new EOFException("The file shrank while it was sent");
            }
            out.write(buffer.array(), buffer.arrayOffset(), count);
            done += count;
        }
    }
}
