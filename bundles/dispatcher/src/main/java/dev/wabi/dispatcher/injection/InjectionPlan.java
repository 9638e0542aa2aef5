package dev.wabi.dispatcher.injection;

import dev.wabi.api.descriptor.InjectionConfig;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the instances of one class are given, and which of their methods are called. Superclasses come first. */
final class InjectionPlan {
    private final InjectionConfig config;
    private final boolean readsAnnotations;
    private final Class<?> type;
    private final List<ResourceReference> resources = new ArrayList<>();
    private final List<Method> postConstruct = new ArrayList<>();
    private final List<Method> preDestroy = new ArrayList<>();
    private boolean wantsCdi;

    /** @throws IllegalArgumentException if the class or the descriptor breaks a rule of JSR 250 */
    InjectionPlan(Class<?> type, InjectionConfig config, boolean readsAnnotations) {
        this.type = type;
        this.config = config;
        this.readsAnnotations = readsAnnotations;
        read(type);
    }

    boolean isFor(Class<?> other) {
        return type == other;
    }

    List<ResourceReference> resources() {
        return resources;
    }

    boolean wantsCdi() {
        return wantsCdi;
    }

    List<Method> postConstruct() {
        return postConstruct;
    }

    List<Method> preDestroy() {
        return preDestroy;
    }

    private void read(@Nullable Class<?> owner) {
        if (owner == null || owner.getName().startsWith("java.")) {
            return;
        }
        read(owner.getSuperclass());
        String name = owner.getName();
        List<InjectionConfig.Target> targets = config.targets().stream()
                .filter(target -> target.className().equals(name))
                .toList();
        if (readsAnnotations
                || !targets.isEmpty()
                || config.postConstruct().containsKey(name)
                || config.preDestroy().containsKey(name)) {
            List<Method> methods = Stream.of(owner.getDeclaredMethods())
                    .filter(method -> !method.isSynthetic())
                    .toList();
            readResources(owner, methods, targets);
            wantsCdi |= readsAnnotations
                    && Stream.<AnnotatedElement>concat(methods.stream(), Stream.of(owner.getDeclaredFields()))
                            .flatMap(member -> Stream.of(member.getDeclaredAnnotations()))
                            .anyMatch(annotation ->
                                    annotation.annotationType().getName().equals(CdiInjection.ANNOTATION));
            callback(
                            owner,
                            methods,
                            CommonAnnotation.POST_CONSTRUCT,
                            config.postConstruct().get(name))
                    .ifPresent(postConstruct::add);
            callback(
                            owner,
                            methods,
                            CommonAnnotation.PRE_DESTROY,
                            config.preDestroy().get(name))
                    .ifPresent(preDestroy::add);
        }
    }

    private void readResources(Class<?> owner, List<Method> methods, List<InjectionConfig.Target> targets) {
        Stream.concat(
                        annotation(owner, CommonAnnotation.RESOURCE).stream(),
                        annotation(owner, CommonAnnotation.RESOURCES)
                                .flatMap(all -> CommonAnnotation.element(all, "value", Annotation[].class))
                                .stream()
                                .flatMap(Stream::of))
                .forEach(resource -> resources.add(ResourceReference.of(resource, "", Object.class, null)));
        Map<String, String> declared = new HashMap<>();
        targets.forEach(target -> declared.put(target.member(), target.name()));
        for (Method method : methods) {
            if (method.getName().matches("set.+") && method.getParameterCount() == 1) {
                String property = property(method.getName().substring(3));
                if (!isOverridden(method)) {
                    readMember(owner, method, property, method.getParameterTypes()[0], declared.get(property));
                }
                declared.remove(property);
            } else if (annotation(method, CommonAnnotation.RESOURCE).isPresent()) {
                throw new IllegalArgumentException(method + " has a Resource annotation, and is no setter");
            }
        }
        for (Field field : owner.getDeclaredFields()) {
            readMember(owner, field, field.getName(), field.getType(), declared.remove(field.getName()));
        }
        if (!declared.isEmpty()) {
            throw new IllegalArgumentException(
                    owner.getName() + " has no field or setter for the injection-target " + declared.keySet());
        }
    }

    /** @param declaredName from the descriptor, which overrules an annotation */
    private void readMember(
            Class<?> owner,
            AccessibleObject member,
            String property,
            Class<?> memberType,
            @Nullable String declaredName) {
        Optional<ResourceReference> reference = declaredName != null
                ? Optional.of(new ResourceReference(declaredName, memberType, "", member))
                : annotation(member, CommonAnnotation.RESOURCE)
                        .map(resource ->
                                ResourceReference.of(resource, owner.getName() + "/" + property, memberType, member));
        if (reference.isPresent()) {
            member.trySetAccessible();
            resources.add(reference.get());
        }
    }

    private Optional<Method> callback(
            Class<?> owner, List<Method> methods, CommonAnnotation kind, @Nullable String declaredName) {
        List<Method> found = methods.stream()
                .filter(method -> declaredName != null
                        ? method.getName().equals(declaredName) && method.getParameterCount() == 0
                        : annotation(method, kind).isPresent())
                .toList();
        if (found.isEmpty() && declaredName != null) {
            throw new IllegalArgumentException(owner.getName() + " has no life-cycle method " + declaredName + "()");
        }
        if (found.size() > 1) {
            throw new IllegalArgumentException("A class may have one life-cycle method of each kind, not " + found);
        }
        for (Method method : found) {
            if (method.getParameterCount() > 0 || Modifier.isStatic(method.getModifiers())) {
                throw new IllegalArgumentException("The life-cycle method " + method + " is static or has parameters");
            }
            method.trySetAccessible();
        }
        return found.stream().filter(method -> !isOverridden(method)).findFirst();
    }

    /** An overriding method counts only by its own annotations (JSR 250, 2.1). */
    private boolean isOverridden(Method method) {
        if (Modifier.isPrivate(method.getModifiers())) {
            return false;
        }
        return Stream.<Class<?>>iterate(type, below -> below != method.getDeclaringClass(), Class::getSuperclass)
                .flatMap(below -> Stream.of(below.getDeclaredMethods()))
                .anyMatch(other -> !other.isSynthetic()
                        && other.getName().equals(method.getName())
                        && Arrays.equals(other.getParameterTypes(), method.getParameterTypes()));
    }

    private Optional<Annotation> annotation(AnnotatedElement element, CommonAnnotation kind) {
        return readsAnnotations ? kind.on(element) : Optional.empty();
    }

    /** As JavaBeans spell it: {@code Size} is {@code size}, and {@code URL} stays. */
    private static String property(String name) {
        return name.length() > 1 && Character.isUpperCase(name.charAt(1))
                ? name
                : Character.toLowerCase(name.charAt(0)) + name.substring(1);
    }
}
