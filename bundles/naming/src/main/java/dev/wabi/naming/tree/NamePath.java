package dev.wabi.naming.tree;

import dev.wabi.naming.tree.Node.Folder;
import java.util.List;
import java.util.concurrent.ConcurrentMap;
import javax.naming.InvalidNameException;
import javax.naming.NameNotFoundException;
import javax.naming.NamingException;
import javax.naming.NotContextException;
import javax.naming.OperationNotSupportedException;

/** A path below a folder, at which something may be bound. */
record NamePath(Folder start, String startName, List<String> steps) {
    String fullName() {
        return nameAfter(steps.size());
    }

    Node node() throws NamingException {
        Node node = start;
        for (int i = 0; i < steps.size(); i++) {
            node = asFolder(node, i).children().get(steps.get(i));
            if (node == null) {
                throw new NameNotFoundException(fullName() + " is not bound");
            }
        }
        return node;
    }

    Folder folder() throws NamingException {
        return asFolder(node(), steps.size());
    }

    /** The bindings among which this one is, to be changed. */
    ConcurrentMap<String, Node> writableSiblings() throws NamingException {
        if (!start.writable()) {
            throw new OperationNotSupportedException(fullName() + " is read-only");
        }
        if (steps.isEmpty()) {
            throw new InvalidNameException("The name is empty");
        }
        return new NamePath(start, startName, steps.subList(0, steps.size() - 1))
                .folder()
                .children();
    }

    String last() {
        return steps.get(steps.size() - 1);
    }

    private Folder asFolder(Node node, int depth) throws NotContextException {
        if (node instanceof Folder folder) {
            return folder;
        }
        throw new NotContextException(nameAfter(depth) + " is not a context");
    }

    private String nameAfter(int depth) {
        boolean joined = depth == 0 || startName.isEmpty() || startName.endsWith(":");
        return startName + (joined ? "" : "/") + String.join("/", steps.subList(0, depth));
    }
}
