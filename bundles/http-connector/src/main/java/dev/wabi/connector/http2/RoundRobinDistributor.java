package dev.wabi.connector.http2;

import io.netty.handler.codec.http2.Http2Connection;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.StreamByteDistributor;
import io.netty.handler.codec.http2.UniformStreamByteDistributor;

/**
 * Shares a connection evenly among its streams, and counts what it hands out. The priorities that RFC 9113 5.3.2
 * deprecates are ignored: a stream that depended on a long download would hold its worker and get nothing.
 */
final class RoundRobinDistributor implements StreamByteDistributor {
    private final StreamByteDistributor uniform;
    private long distributedBytes;

    RoundRobinDistributor(Http2Connection connection) {
        uniform = new UniformStreamByteDistributor(connection);
    }

    long distributedBytes() {
        return distributedBytes;
    }

    @Override
    public void updateStreamableBytes(StreamState state) {
        uniform.updateStreamableBytes(state);
    }

    @Override
    public void updateDependencyTree(int childStreamId, int parentStreamId, short weight, boolean exclusive) {}

    @Override
    public boolean distribute(int maxBytes, Writer writer) throws Http2Exception {
        return uniform.distribute(maxBytes, (stream, bytes) -> {
            distributedBytes += bytes;
            writer.write(stream, bytes);
        });
    }
}
