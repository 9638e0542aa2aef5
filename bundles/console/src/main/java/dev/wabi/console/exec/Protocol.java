package dev.wabi.console.exec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The client sends the version, its working folder and the command. The server answers with frames of output, each a
 * kind, a length and bytes, and last with the exit status.
 */
final class Protocol {
    static final String SOCKET = "data/console/exec.sock";
    static final int VERSION = 1;

    /** As version 1, from a client whose output goes to a terminal. */
    static final int VERSION_FOR_TERMINAL = 2;

    static final int STATUS = 0;
    static final int OUT = 1;
    static final int ERR = 2;

    /** Systems allow a socket address about 100 bytes. */
    private static final int MAX_ADDRESS_BYTES = 100;

    private Protocol() {}

    /** Binds or connects. A path that is too long is reached through a link that is there only for that moment. */
    static void reach(Path socket, AddressUse use) throws IOException {
        if (socket.toString().getBytes(UTF_8).length <= MAX_ADDRESS_BYTES) {
            use.accept(UnixDomainSocketAddress.of(socket));
            return;
        }
        // Not java.io.tmpdir, which lies under the base.
        Path detour = Files.createTempDirectory(Path.of("/tmp"), "wabi");
        Path link = detour.resolve("base");
        try {
            use.accept(UnixDomainSocketAddress.of(
                    Files.createSymbolicLink(link, socket.getParent()).resolve(socket.getFileName())));
        } finally {
            Files.deleteIfExists(link);
            Files.delete(detour);
        }
    }

    /** A stream that wraps what is written to it in frames of one kind. */
    static PrintStream frames(DataOutputStream out, int kind) {
        return new PrintStream(
                new OutputStream() {
                    @Override
                    public void write(int b) throws IOException {
                        write(new byte[] {(byte) b}, 0, 1);
                    }

                    @Override
                    public void write(byte[] bytes, int offset, int length) throws IOException {
                        synchronized (out) {
                            out.write(kind);
                            out.writeInt(length);
                            out.write(bytes, offset, length);
                            out.flush();
                        }
                    }
                },
                true,
                UTF_8);
    }

    interface AddressUse {
        void accept(UnixDomainSocketAddress address) throws IOException;
    }
}
