package dev.wabi.sessions.serial;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Packs a session's attributes for another class loader. Each is written by itself, so one that fails takes no other
 * with it. Those that share an object are also written together, and still share it if all of them can be read.
 */
public final class Packer {
    private static final byte[] NOTHING = {};

    private final Serializer serializer;
    private final AttributeLog log;

    public Packer(Serializer serializer, AttributeLog log) {
        this.serializer = serializer;
        this.log = log;
    }

    /** @param dropped is given the name of each attribute that cannot be written */
    public List<Parcel> pack(Map<String, Object> attributes, Consumer<String> dropped) {
        List<Group> groups = new ArrayList<>();
        attributes.forEach((name, value) -> {
            Group group = new Group();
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
                .map(group -> new Parcel(group.apart, together(group.apart.keySet(), attributes)))
                .toList();
    }

    public Map<String, Object> unpack(List<Parcel> parcels) {
        Map<String, Object> attributes = new HashMap<>();
        for (Parcel parcel : parcels) {
            if (!unpackTogether(parcel, attributes)) {
                parcel.apart().forEach((name, bytes) -> {
                    try {
                        attributes.put(name, read(bytes));
                    } catch (IOException e) {
                        log.report(name, "is dropped, because this version cannot read it", e);
                    }
                });
            }
        }
        return attributes;
    }

    private byte[] together(Set<String> names, Map<String, Object> attributes) {
        try {
            return names.size() == 1
                    ? NOTHING
                    : write(names.stream().map(attributes::get).toArray(), object -> {});
        } catch (IOException e) {
            return NOTHING;
        }
    }

    private boolean unpackTogether(Parcel parcel, Map<String, Object> attributes) {
        try {
            if (parcel.together().length == 0
                    || !(read(parcel.together()) instanceof Object[] values)
                    || Arrays.asList(values).contains(null)) {
                return false;
            }
            int next = 0;
            for (String name : parcel.apart().keySet()) {
                attributes.put(name, values[next++]);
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
    private static final class Group {
        final Map<String, byte[]> apart = new LinkedHashMap<>();
        final Set<Object> objects = Collections.newSetFromMap(new IdentityHashMap<>());

        void contains(Object object) {
            if (!Serializer.isImmutable(object)) {
                objects.add(object);
            }
        }

        boolean absorbIfSharing(Group other) {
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
