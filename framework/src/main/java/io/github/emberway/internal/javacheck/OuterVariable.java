package io.github.emberway.internal.javacheck;

import com.google.common.collect.Sets;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A variable that a function has captured, or a field of the class in which it is written. Objects
 * of other classes, such as an application's services, are not looked into.
 *
 * @param owner a class stands for its static fields
 */
record OuterVariable(Field field, Object owner) {
  private static final int MOST_OBJECTS = 200;

  static List<OuterVariable> of(List<?> code) {
    List<OuterVariable> all = new ArrayList<>();
    Set<Object> met = Sets.newIdentityHashSet();
    for (Object function : code) {
      Class<?> host = function.getClass().getNestHost();
      Queue<Object> open = new ArrayDeque<>(List.of(function, host));
      while (!open.isEmpty() && met.size() < MOST_OBJECTS) {
        Object next = open.remove();
        for (OuterVariable variable : met.add(next) ? in(next) : List.<OuterVariable>of()) {
          all.add(variable);
          Object value = variable.value();
          if (value != null && value.getClass().getNestHost() == host) {
            open.add(value);
          }
        }
      }
    }
    return all;
  }

  boolean isCaptured() {
    return field.getDeclaringClass().isSynthetic() || field.isSynthetic();
  }

  /** For a message. A captured variable's own name is not in the class file. */
  String name() {
    Object value = value();
    return isCaptured() && value != null
        ? "a variable outside it, of the type " + value.getClass().getSimpleName()
        : "the field " + field.getName();
  }

  @Nullable Object value() {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new LinkageError("The field was made accessible", e);
    }
  }

  private static List<OuterVariable> in(Object owner) {
    return fields(owner instanceof Class<?> itself ? itself : owner.getClass()).stream()
        .filter(
            field ->
                Modifier.isStatic(field.getModifiers())
                    ? owner instanceof Class && !field.isSynthetic()
                    : !(owner instanceof Class))
        .filter(Field::trySetAccessible)
        .map(field -> new OuterVariable(field, owner))
        .toList();
  }

  private static List<Field> fields(Class<?> type) {
    try {
      return List.of(type.getDeclaredFields());
    } catch (LinkageError aFieldsTypeIsMissing) {
      return List.of();
    }
  }
}
