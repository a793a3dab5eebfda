package io.github.emberway.internal.javacheck;

import com.google.common.collect.Sets;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A variable that a function has captured, or a field of the class in which it is written. That
 * takes in base classes, subclasses and the functions that it calls through a variable. Objects of
 * other classes, such as an application's services, are not looked into.
 *
 * @param owner a class stands for its static fields
 */
record OuterVariable(Field field, Object owner) {
  private static final int MOST_OBJECTS = 200;

  static List<OuterVariable> of(List<?> code) {
    List<OuterVariable> all = new ArrayList<>();
    Set<Object> met = Sets.newIdentityHashSet();
    Set<Class<?>> hosts = new HashSet<>();
    Queue<Object> open = new ArrayDeque<>(code);
    while (!open.isEmpty() && met.size() < MOST_OBJECTS) {
      Object next = open.remove();
      if (!met.add(next)) {
        continue;
      }
      if (!(next instanceof Class)) {
        hostsOf(next).filter(hosts::add).forEach(open::add);
      }
      for (OuterVariable variable : in(next)) {
        all.add(variable);
        Object value = variable.value();
        if (value != null
            && (value.getClass().isSynthetic() || hostsOf(value).anyMatch(hosts::contains))) {
          open.add(value);
        }
      }
    }
    return all;
  }

  /** The top-level classes in which it is written, and in which its value's class is. */
  Stream<Class<?>> classes() {
    return Stream.concat(
        Stream.of(field.getDeclaringClass().getNestHost()),
        Stream.ofNullable(value()).flatMap(OuterVariable::hostsOf));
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

  /** The top-level classes in which an object's code is written, and those that they extend. */
  private static Stream<Class<?>> hostsOf(Object object) {
    return UserClasses.withAncestors(object.getClass())
        .flatMap(type -> UserClasses.withAncestors(type.getNestHost()));
  }

  private static List<OuterVariable> in(Object owner) {
    return (owner instanceof Class<?> itself
            ? Stream.<Class<?>>of(itself)
            : UserClasses.withAncestors(owner.getClass()))
        .flatMap(type -> UserClasses.fields(type).stream())
        .filter(
            field ->
                Modifier.isStatic(field.getModifiers())
                    ? owner instanceof Class && !field.isSynthetic()
                    : !(owner instanceof Class))
        .filter(Field::trySetAccessible)
        .map(field -> new OuterVariable(field, owner))
        .toList();
  }
}
