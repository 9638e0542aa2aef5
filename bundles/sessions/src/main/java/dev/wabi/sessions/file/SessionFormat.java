package dev.wabi.sessions.file;

import dev.wabi.sessions.serial.AttributeGroup;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/** The saved form: a mark, the format's version, the number of sessions, the sessions, and a CRC-32 of all that. */
final class SessionFormat {
    static final int HEADER_BYTES = 16;
    static final int CHECKSUM_BYTES = Long.BYTES;
    /** A session with no id, no notes and no attributes. */
    static final int LEAST_SESSION_BYTES = 3 * Long.BYTES + 4 * Integer.BYTES + 1;

    private static final int VERSION = 1;
    private static final byte[] MARK = "WABISESS".getBytes(StandardCharsets.US_ASCII);

    private SessionFormat() {}

    /** What an index needs to know of a session. */
    record Summary(String id, long idleSince, long expiresAt, long bytes) {}

    static void writeHeader(DataOutput out, int sessions) throws IOException {
        out.write(MARK);
        out.writeInt(VERSION);
        out.writeInt(sessions);
    }

    /** Returns the number of sessions. */
    static int readHeader(DataInputStream in) throws IOException {
        if (!Arrays.equals(in.readNBytes(MARK.length), MARK)) {
            throw new UnreadableFileException("it is not a file of sessions", 0);
        }
        int version = in.readInt();
        if (version != VERSION) {
            throw new UnreadableFileException(
                    "it has format version " + version + ", and this Wabi reads version " + VERSION, 0);
        }
        return in.readInt();
    }

    /** Of all but the last bytes, before which it leaves the file's position. */
    static long checksum(RandomAccessFile file) throws IOException {
        CRC32 checksum = new CRC32();
        byte[] buffer = new byte[16 * 1024];
        file.seek(0);
        for (long left = file.length() - CHECKSUM_BYTES; left > 0; left -= buffer.length) {
            int length = (int) Math.min(left, buffer.length);
            file.readFully(buffer, 0, length);
            checksum.update(buffer, 0, length);
        }
        return checksum.getValue();
    }

    static void write(DataOutput out, PassivatedSession session) throws IOException {
        writeBytes(out, session.id().getBytes(StandardCharsets.UTF_8));
        out.writeLong(session.created());
        out.writeLong(session.accessed());
        out.writeLong(session.idleSince());
        out.writeInt(session.timeoutSeconds());
        out.writeBoolean(session.isNew());
        writeMap(out, session.notes());
        out.writeInt(session.attributes().size());
        for (AttributeGroup group : session.attributes()) {
            writeMap(out, group.apart());
            writeBytes(out, group.together());
        }
    }

    static PassivatedSession read(DataInputStream in) throws IOException {
        return new PassivatedSession(
                readText(in),
                in.readLong(),
                in.readLong(),
                in.readLong(),
                in.readInt(),
                in.readBoolean(),
                Map.copyOf(readMap(in)),
                readGroups(in));
    }

    /** Reads a session no further than its notes. */
    static Map<String, byte[]> readNotes(DataInputStream in) throws IOException {
        skipBytes(in);
        in.skipNBytes(3 * Long.BYTES + Integer.BYTES + 1);
        return readMap(in);
    }

    /** Passes over a session, however large, without holding it. */
    static Summary skip(DataInputStream in) throws IOException {
        byte[] id = readBytes(in);
        in.skipNBytes(2 * Long.BYTES);
        long idleSince = in.readLong();
        int timeoutSeconds = in.readInt();
        in.readBoolean();
        long bytes = LEAST_SESSION_BYTES + id.length + skipMapEntries(in);
        for (int left = in.readInt(); left > 0; left--) {
            bytes += Integer.BYTES + skipMapEntries(in) + skipBytes(in);
        }
        return new Summary(
                new String(id, StandardCharsets.UTF_8),
                idleSince,
                timeoutSeconds > 0 ? idleSince + timeoutSeconds * 1000L : Long.MAX_VALUE,
                bytes);
    }

    private static long skipMapEntries(DataInputStream in) throws IOException {
        long bytes = 0;
        for (int left = in.readInt(); left > 0; left--) {
            bytes += skipBytes(in) + skipBytes(in);
        }
        return bytes;
    }

    private static long skipBytes(DataInputStream in) throws IOException {
        long length = Integer.toUnsignedLong(in.readInt());
        in.skipNBytes(length);
        return Integer.BYTES + length;
    }

    private static List<AttributeGroup> readGroups(DataInputStream in) throws IOException {
        List<AttributeGroup> groups = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            groups.add(new AttributeGroup(readMap(in), readBytes(in)));
        }
        return groups;
    }

    private static void writeMap(DataOutput out, Map<String, byte[]> map) throws IOException {
        out.writeInt(map.size());
        for (Map.Entry<String, byte[]> entry : map.entrySet()) {
            writeBytes(out, entry.getKey().getBytes(StandardCharsets.UTF_8));
            writeBytes(out, entry.getValue());
        }
    }

    private static Map<String, byte[]> readMap(DataInputStream in) throws IOException {
        Map<String, byte[]> map = new LinkedHashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            map.put(readText(in), readBytes(in));
        }
        return map;
    }

    private static void writeBytes(DataOutput out, byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static String readText(DataInputStream in) throws IOException {
        return new String(readBytes(in), StandardCharsets.UTF_8);
    }

    /** Takes no more memory than the file has bytes, whatever length it claims. */
    private static byte[] readBytes(DataInputStream in) throws IOException {
        int length = in.readInt();
        byte[] bytes = in.readNBytes(Math.max(length, 0));
        if (bytes.length != length) {
            throw new EOFException();
        }
        return bytes;
    }
}
