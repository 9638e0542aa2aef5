package dev.wabi.sessions.serial;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Serialises a session's attributes for another class loader. Each is written by itself, so one that fails takes no other
 * with it. Those that share an object are also written together, and still share it if all of them can be read.
 */
public final class AttributeSerializer {
    private final Serializer serializer;
    private final AttributeLog log;

    public AttributeSerializer(Serializer serializer, AttributeLog log) {
        this.serializer = serializer;
        this.log = log;
    }

    /** @param dropped is given the name of each attribute that cannot be written */
    public List<AttributeGroup> serialise(Map<String, Object> attributes, Consumer<String> dropped) {
        List<GroupBuilder> groups = new ArrayList<>();
        attributes.forEach((name, value) -> {
            GroupBuilder group = new GroupBuilder();
            try {
                group.apart.put(name, write(value, group::contains));
            } catch (IOException e) {
                log.report(name, "is dropped, because it cannot be serialised", e);
                dropped.accept(name);
                return;
            }
            groups.removeIf(group::absorbIfSharing);
            groups.add(group);
        });
        return groups.stream()
                .map(group -> new AttributeGroup(group.apart, together(group.apart.keySet(), attributes)))
                .toList();
    }

    /** Gives each attribute that can be read to {@code target}, and returns the others. */
    public List<AttributeGroup> deserialise(List<AttributeGroup> groups, BiConsumer<String, Object> target) {
        List<AttributeGroup> unreadable = new ArrayList<>();
        for (AttributeGroup group : groups) {
            if (!readTogether(group, target)) {
                Set<String> readable = readApart(group, target);
                if (readable.size() < group.apart().size()) {
                    unreadable.add(group.without(readable::contains));
                }
            }
        }
        return List.copyOf(unreadable);
    }

    private Set<String> readApart(AttributeGroup group, BiConsumer<String, Object> target) {
        Set<String> readable = new HashSet<>();
        group.apart().forEach((name, bytes) -> {
            try {
                target.accept(name, read(bytes));
                readable.add(name);
            } catch (IOException e) {
                log.report(
                        name, "is dropped, because this version cannot read it (a version that can gets it back)", e);
            }
        });
        return readable;
    }

    private byte[] together(Set<String> names, Map<String, Object> attributes) {
        try {
            return names.size() == 1
                    ? AttributeGroup.NOTHING
                    : write(names.stream().map(attributes::get).toArray(), object -> {});
        } catch (IOException e) {
            return AttributeGroup.NOTHING;
        }
    }

    private boolean readTogether(AttributeGroup group, BiConsumer<String, Object> target) {
        try {
            if (group.together().length == 0
                    || !(read(group.together()) instanceof Object[] values)
                    || values.length != group.apart().size()
                    || Arrays.asList(values).contains(null)) {
                return false;
            }
            int next = 0;
            for (String name : group.apart().keySet()) {
                target.accept(name, values[next++]);
            }
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private byte[] write(Object value, Consumer<Object> visitor) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        serializer.write(value, bytes, visitor);
        return bytes.toByteArray();
    }

    private Object read(byte[] bytes) throws IOException {
        return serializer.read(new ByteArrayInputStream(bytes), null);
    }

    /** Attributes that are connected by the objects in them. */
    private static final class GroupBuilder {
        final Map<String, byte[]> apart = new LinkedHashMap<>();
        final Set<Object> objects = Collections.newSetFromMap(new IdentityHashMap<>());

        void contains(Object object) {
            if (!Serializer.isImmutable(object)) {
                objects.add(object);
            }
        }

        boolean absorbIfSharing(GroupBuilder other) {
            Set<Object> smaller = objects.size() < other.objects.size() ? objects : other.objects;
            Set<Object> larger = objects.size() < other.objects.size() ? other.objects : objects;
            if (Collections.disjoint(larger, smaller)) {
                return false;
            }
            apart.putAll(other.apart);
            objects.addAll(other.objects);
            return true;
        }
    }
}
