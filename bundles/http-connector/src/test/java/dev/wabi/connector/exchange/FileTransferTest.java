package dev.wabi.connector.exchange;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.FileRegion;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.NonReadableChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileTransferTest {
    private final ByteBuf head = Unpooled.buffer().writeBytes("head:".getBytes(US_ASCII));
    private FileChannel file;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        file = FileChannel.open(Files.writeString(folder.resolve("file"), "0123456789"));
    }

    @AfterEach
    void close() throws IOException {
        file.close();
    }

    @ParameterizedTest
    @CsvSource({"2, 3, head:234, 5, 4", "2, 0, head:, 2, 7", "8, 3, head:89, 10, 5", "12, 3, head:, 12, 7"})
    void theRegionBeginsWhereTheLeadEnds(int offset, int lead, String first, long position, long count)
            throws IOException {
        ResponseFraming.Pair message = FileTransfer.message(head, file, offset, 7, lead);

        assertThat(((ByteBuf) message.first()).toString(US_ASCII)).isEqualTo(first);
        assertThat(((FileRegion) message.second()).position()).isEqualTo(position);
        assertThat(((FileRegion) message.second()).count()).isEqualTo(count);
    }

    @Test
    void aFailedReadReleasesTheHead(@TempDir Path folder) throws IOException {
        try (FileChannel writeOnly =
                FileChannel.open(Files.createFile(folder.resolve("w")), StandardOpenOption.WRITE)) {
            assertThatThrownBy(() -> FileTransfer.message(head, writeOnly, 0, 7, 3))
                    .isInstanceOf(NonReadableChannelException.class);
        }
        assertThat(head.refCnt()).isZero();
    }
}
