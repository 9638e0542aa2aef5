package dev.wabi.sessions.memory;

import dev.wabi.sessions.serial.Parcel;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/** The saved form: a mark, the format's version, the sessions, and a CRC-32 of all that. */
final class SessionFormat {
    static final int VERSION = 1;

    private static final byte[] MARK = "WABISESS".getBytes(StandardCharsets.US_ASCII);

    private SessionFormat() {}

    static void write(List<ParkedSession> sessions, OutputStream target) throws IOException {
        CRC32 checksum = new CRC32();
        DataOutputStream out =
                new DataOutputStream(new CheckedOutputStream(new BufferedOutputStream(target), checksum));
        out.write(MARK);
        out.writeInt(VERSION);
        out.writeInt(sessions.size());
        for (ParkedSession session : sessions) {
            writeBytes(out, session.id().getBytes(StandardCharsets.UTF_8));
            out.writeLong(session.created());
            out.writeLong(session.accessed());
            out.writeLong(session.idleSince());
            out.writeInt(session.timeoutSeconds());
            out.writeBoolean(session.isNew());
            writeMap(out, session.notes());
            out.writeInt(session.attributes().size());
            for (Parcel parcel : session.attributes()) {
                writeMap(out, parcel.apart());
                writeBytes(out, parcel.together());
            }
        }
        out.writeLong(checksum.getValue());
        out.flush();
    }

    static List<ParkedSession> read(InputStream source) throws IOException {
        CRC32 checksum = new CRC32();
        DataInputStream in = new DataInputStream(new CheckedInputStream(new BufferedInputStream(source), checksum));
        try {
            if (!Arrays.equals(in.readNBytes(MARK.length), MARK)) {
                throw new Unreadable("it is not a file of sessions");
            }
            int version = in.readInt();
            if (version != VERSION) {
                throw new Unreadable("it has format version " + version + ", and this Wabi reads version " + VERSION);
            }
            List<ParkedSession> sessions = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                sessions.add(new ParkedSession(
                        readText(in),
                        in.readLong(),
                        in.readLong(),
                        in.readLong(),
                        in.readInt(),
                        in.readBoolean(),
                        readMap(in),
                        readParcels(in)));
            }
            long expected = checksum.getValue();
            if (in.readLong() != expected) {
                throw new Unreadable("it is damaged (wrong checksum)");
            }
            return sessions;
        } catch (EOFException e) {
            throw new Unreadable("it is damaged (it ends too early)");
        }
    }

    private static List<Parcel> readParcels(DataInputStream in) throws IOException {
        List<Parcel> parcels = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            parcels.add(new Parcel(readMap(in), readBytes(in)));
        }
        return parcels;
    }

    private static void writeMap(DataOutputStream out, Map<String, byte[]> map) throws IOException {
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

    private static void writeBytes(DataOutputStream out, byte[] bytes) throws IOException {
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

    /** The message says why, for the operator. */
    static final class Unreadable extends IOException {
        private static final long serialVersionUID = 1L;

        Unreadable(String reason) {
            super(reason);
        }
    }
}
