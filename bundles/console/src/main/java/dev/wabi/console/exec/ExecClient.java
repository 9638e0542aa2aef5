package dev.wabi.console.exec;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UTFDataFormatException;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** Runs one command in the server of a base folder. It needs nothing but the JDK. */
public final class ExecClient {
    /** The exit status when no server answers; a command that fails gives 1. */
    public static final int NO_SERVER = 3;

    private ExecClient() {}

    /** Takes the base folder, then the words of the command. */
    public static void main(String[] arguments) {
        String command = line(List.of(arguments).subList(1, arguments.length));
        int version = isOnTerminal() ? Protocol.VERSION_FOR_TERMINAL : Protocol.VERSION;
        System.exit(run(Path.of(arguments[0]), command, version, System.out, System.err));
    }

    // Java 22 to 24 have a console even for a pipe, unless jdk.console is set as the launcher sets it.
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isOnTerminal() {
        return System.console() != null
                && !System.getenv().getOrDefault("TERM", "dumb").equals("dumb");
    }

    /** One word is a whole line. Of several, each stays one word, as the user's shell has cut them. */
    static String line(List<String> words) {
        if (words.size() == 1) {
            return words.get(0);
        }
        return words.stream()
                .map(word -> word.matches("[\\w./:,@%+-]+|[|;]") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
    }

    /** Returns the exit status. */
    public static int run(Path base, String command, PrintStream out, PrintStream err) {
        return run(base, command, Protocol.VERSION, out, err);
    }

    private static int run(Path base, String command, int version, PrintStream out, PrintStream err) {
        try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX)) {
            try {
                Protocol.reach(base.toAbsolutePath().resolve(Protocol.SOCKET), channel::connect);
            } catch (SocketException e) {
                err.println("wabi: no server answers for the base " + base + " (" + e.getMessage()
                        + "); name its base with --base, and be its owner");
                return NO_SERVER;
            }
            DataOutputStream request =
                    new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(channel)));
            request.write(version);
            request.writeUTF(Path.of("").toAbsolutePath().toString());
            request.writeUTF(command);
            request.flush();
            return relay(new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel))), out, err);
        } catch (UTFDataFormatException e) {
            err.println("wabi: the command is longer than 65535 bytes");
            return 1;
        } catch (IOException e) {
            err.println("wabi: the server did not finish its answer (" + e + ")");
            return NO_SERVER;
        }
    }

    private static int relay(DataInputStream answer, PrintStream out, PrintStream err) throws IOException {
        for (int kind = answer.readUnsignedByte(); kind != Protocol.STATUS; kind = answer.readUnsignedByte()) {
            PrintStream target = kind == Protocol.OUT ? out : err;
            target.writeBytes(answer.readNBytes(answer.readInt()));
            target.flush();
        }
        return answer.readInt();
    }
}
