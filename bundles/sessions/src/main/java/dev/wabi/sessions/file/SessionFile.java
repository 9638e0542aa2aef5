package dev.wabi.sessions.file;

import dev.wabi.sessions.core.SessionSearch;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.BitSet;

/**
 * An open file of sessions, from which each can be taken once. The heap holds 28 bytes for each, and they are known by
 * their number in the file. It is no channel, since an app's interrupt would close that. The caller synchronises.
 */
public final class SessionFile implements Closeable {
    public static final int NONE = -1;

    private static final int NOTES_BUFFER_BYTES = 512;

    private final RandomAccessFile file;
    private final int[] idHashes;
    private final long[] idleSince;
    private final long[] expiries;
    /** One more than there are sessions, so that each has an end. */
    private final long[] offsets;

    private final BitSet remaining = new BitSet();

    private SessionFile(RandomAccessFile file, DataInputStream sessions, int count) throws IOException {
        this.file = file;
        idHashes = new int[count];
        idleSince = new long[count];
        expiries = new long[count];
        offsets = new long[count + 1];
        offsets[0] = SessionFormat.HEADER_BYTES;
        for (int i = 0; i < count; i++) {
            SessionFormat.Summary session = SessionFormat.skip(sessions);
            idHashes[i] = session.id().hashCode();
            idleSince[i] = session.idleSince();
            expiries[i] = session.expiresAt();
            offsets[i + 1] = offsets[i] + session.bytes();
        }
        if (offsets[count] + SessionFormat.CHECKSUM_BYTES != file.length()) {
            throw new UnreadableFileException("it is damaged (wrong length)", count);
        }
        remaining.set(0, count);
    }

    /** Checks the whole file before it gives out any session. */
    public static SessionFile open(Path path) throws IOException {
        RandomAccessFile file = new RandomAccessFile(path.toFile(), "r");
        SessionFile opened = null;
        int count = 0;
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(new FileInputStream(path.toFile())))) {
            count = SessionFormat.readHeader(in);
            if (count < 0 || count > file.length() / SessionFormat.LEAST_SESSION_BYTES) {
                throw new EOFException();
            }
            if (SessionFormat.checksum(file) != file.readLong()) {
                throw new UnreadableFileException("it is damaged (wrong checksum)", count);
            }
            opened = new SessionFile(file, in, count);
            return opened;
        } catch (EOFException e) {
            throw new UnreadableFileException("it is damaged (it ends too early)", Math.max(count, 0));
        } catch (OutOfMemoryError e) {
            throw new UnreadableFileException("the heap has no room even for a list of its sessions", count);
        } finally {
            if (opened == null) {
                file.close();
            }
        }
    }

    /** The first session from this number on that is still there, or {@link #NONE}. */
    public int next(int from) {
        return remaining.nextSetBit(from);
    }

    /** As {@link #next}, of those that may have this id. Two ids can look alike here. */
    public int nextLike(String id, int from) {
        int hash = id.hashCode();
        for (int i = from; i < idHashes.length; i++) {
            if (idHashes[i] == hash && remaining.get(i)) {
                return i;
            }
        }
        return NONE;
    }

    /** In milliseconds since the epoch. */
    public long idleSince(int number) {
        return idleSince[number];
    }

    /** In milliseconds since the epoch; {@link Long#MAX_VALUE} for never. */
    public long expiresAt(int number) {
        return expiries[number];
    }

    public long bytesOf(int number) {
        return offsets[number + 1] - offsets[number];
    }

    public long bytes() {
        return offsets[idHashes.length];
    }

    public PassivatedSession read(int number) throws IOException {
        byte[] bytes = new byte[Math.toIntExact(bytesOf(number))];
        file.seek(offsets[number]);
        file.readFully(bytes);
        return SessionFormat.read(new DataInputStream(new ByteArrayInputStream(bytes)));
    }

    /** Copies a session without holding it, so also one that is larger than the heap. */
    public boolean copy(int number, SessionFileWriter target) {
        return target.append(out -> {
            byte[] buffer = new byte[(int) Math.min(bytesOf(number), 8192)];
            file.seek(offsets[number]);
            for (long left = bytesOf(number); left > 0; left -= buffer.length) {
                int length = (int) Math.min(left, buffer.length);
                file.readFully(buffer, 0, length);
                out.write(buffer, 0, length);
            }
        });
    }

    /** Notes that a session is elsewhere from here on. The file itself does not change. */
    public void remove(int number) {
        remaining.clear(number);
    }

    /** Removes the sessions that a search is for, and returns how many. After a failure it has removed none. */
    public int removeMatches(SessionSearch search) throws IOException {
        BitSet matches = new BitSet();
        FileInputStream shared = new FileInputStream(file.getFD());
        for (int i = next(0); i != NONE; i = next(i + 1)) {
            file.seek(offsets[i]);
            DataInputStream session = new DataInputStream(new BufferedInputStream(shared, NOTES_BUFFER_BYTES));
            matches.set(i, search.matches(SessionFormat.readNotes(session).get(search.note())));
        }
        remaining.andNot(matches);
        return matches.cardinality();
    }

    public int size() {
        return remaining.cardinality();
    }

    @Override
    public void close() throws IOException {
        remaining.clear();
        file.close();
    }
}
