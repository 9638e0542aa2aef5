package dev.wabi.naming.resource;

import java.lang.reflect.InvocationTargetException;

/** Turns the text of an {@code <env-entry>} or of a bean's property into its type. */
public final class TypedValues {
    private TypedValues() {}

    /** @throws IllegalArgumentException with the reason, if the text is not of the type */
    public static Object convert(String type, String text, ClassLoader app) {
        try {
            return switch (type) {
                case "java.lang.String" -> text;
                case "java.lang.Boolean" -> Boolean.valueOf(text);
                case "java.lang.Character" -> character(text);
                case "java.lang.Byte" -> isHex(text) ? Byte.decode(text) : Byte.valueOf(text);
                case "java.lang.Short" -> isHex(text) ? Short.decode(text) : Short.valueOf(text);
                case "java.lang.Integer" -> isHex(text) ? Integer.decode(text) : Integer.valueOf(text);
                case "java.lang.Long" -> isHex(text) ? Long.decode(text) : Long.valueOf(text);
                case "java.lang.Float" -> Float.valueOf(text);
                case "java.lang.Double" -> Double.valueOf(text);
                case "java.lang.Class" -> Class.forName(text, false, app);
                default -> other(Class.forName(type, false, app), text);
            };
        } catch (NumberFormatException | InvocationTargetException malformed) {
            throw new IllegalArgumentException("\"" + text + "\" is not a " + type, malformed);
        } catch (ClassNotFoundException absent) {
            throw new IllegalArgumentException("the app has no class " + absent.getMessage(), absent);
        } catch (ReflectiveOperationException unusable) {
            throw new IllegalArgumentException("a " + type + " cannot be made from text", unusable);
        }
    }

    private static boolean isHex(String text) {
        return text.regionMatches(true, 0, "0x", 0, 2);
    }

    private static Character character(String text) {
        if (text.length() != 1) {
            throw new IllegalArgumentException("\"" + text + "\" is not one character");
        }
        return text.charAt(0);
    }

    /** Beyond Servlet 2.4, as on Tomcat: an enum, or any class with a constructor for a String. */
    private static Object other(Class<?> type, String text) throws ReflectiveOperationException {
        return type.isEnum()
                ? type.getMethod("valueOf", String.class).invoke(null, text)
                : type.getConstructor(String.class).newInstance(text);
    }
}
