package dev.wabi.console.exec;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.api.background.Liveness;
import dev.wabi.api.config.BaseFolder;
import dev.wabi.console.shell.Interpreter;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.StandardProtocolFamily;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.felix.service.command.CommandProcessor;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes commands on a socket file that only the server's owner can open. */
@Component
public final class ExecServer {
    private static final Logger LOG = LoggerFactory.getLogger(ExecServer.class);

    private final CommandProcessor processor;
    private final Path socket;
    private final ServerSocketChannel server;
    private final Liveness.Watch watch;
    private final BackgroundLoop acceptor;

    @Activate
    public ExecServer(BundleContext context, @Reference CommandProcessor processor) throws IOException {
        this.processor = processor;
        socket = BaseFolder.resolve(context, Protocol.SOCKET);
        // The folder guards the socket in the moment before it has its own permissions.
        Files.setPosixFilePermissions(
                Files.createDirectories(requireNonNull(socket.getParent())),
                PosixFilePermissions.fromString("rwx------"));
        Files.deleteIfExists(socket);
        server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        Protocol.reach(socket, server::bind);
        Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-------"));
        watch = Liveness.watch("the socket of bin/wabi exec", server::isOpen);
        acceptor = BackgroundLoop.start("wabi-exec", this::accept);
    }

    /** Commands that are under way finish, since one of them may be what stops this bundle. */
    @Deactivate
    void deactivate() throws IOException {
        watch.close();
        acceptor.close();
        server.close();
        Files.deleteIfExists(socket);
    }

    private void accept() throws IOException {
        SocketChannel client = server.accept();
        try {
            Thread thread = new Thread(() -> serve(client), "wabi-exec-command");
            thread.setDaemon(true);
            thread.start();
        } catch (OutOfMemoryError e) {
            client.close();
            throw e;
        }
    }

    private void serve(SocketChannel client) {
        try (client) {
            DataInputStream in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(client)));
            DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(client)));
            boolean succeeded = run(in, Protocol.frames(out, Protocol.OUT), Protocol.frames(out, Protocol.ERR));
            synchronized (out) {
                out.write(Protocol.STATUS);
                out.writeInt(succeeded ? 0 : 1);
                out.flush();
            }
        } catch (IOException | IllegalStateException | InvalidPathException e) {
            LOG.debug("An exec client went without its answer", e);
        }
    }

    private boolean run(DataInputStream in, PrintStream out, PrintStream err) throws IOException {
        int version = in.read();
        if (version != Protocol.VERSION && version != Protocol.VERSION_FOR_TERMINAL) {
            err.println("Error: the server is of another release; use its own bin/wabi");
            return false;
        }
        try (Interpreter interpreter = new Interpreter(processor, Path.of(in.readUTF()), out, err)) {
            if (version == Protocol.VERSION_FOR_TERMINAL) {
                interpreter.showProgress();
            }
            return interpreter.run(in.readUTF());
        }
    }
}
