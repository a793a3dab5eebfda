package io.github.emberway.internal.javacheck;

import com.google.common.collect.ImmutableList;
import io.github.emberway.internal.discovery.ConstantPool;
import java.lang.reflect.Field;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the classes of a step's code, as against those of the JDK, the SDK and Emberway. */
final class UserClasses {
  private static final int MOST_HOPS = 2;
  private static final int MOST_CLASSES = 200;

  /** Known by name, since one jar may hold them together with the migrations. */
  private static final ImmutableList<String> LIBRARIES =
      ImmutableList.of(
          UserClasses.class.getPackageName().replaceFirst("[^.]+$", ""),
          "com.google.api.",
          "com.google.cloud.",
          "com.google.common.",
          "com.google.firestore.",
          "com.google.protobuf.",
          "io.grpc.",
          "kotlin.",
          "org.slf4j.");

  private UserClasses() {}

  /** The class and those that it extends, as far as they are the user's. */
  static Stream<Class<?>> withAncestors(Class<?> type) {
    return Stream.<Class<?>>iterate(type, one -> one != null && isUsers(one), Class::getSuperclass);
  }

  /**
   * These classes, those that they use, and those that these use in turn. Only a class from the jar
   * or folder of one of the {@code own} is followed, since a library sees to its own threads. No
   * class is initialised.
   */
  static List<Class<?>> withWhatTheyUse(List<Class<?>> own, List<Class<?>> others) {
    List<Class<?>> all =
        Stream.concat(own.stream(), others.stream())
            .flatMap(UserClasses::withAncestors)
            .distinct()
            .collect(Collectors.toCollection(ArrayList::new));
    Set<String> places = own.stream().map(UserClasses::placeOf).collect(Collectors.toSet());
    Set<String> met =
        all.stream().map(Class::getName).collect(Collectors.toCollection(HashSet::new));
    List<Class<?>> latest = List.copyOf(all);
    for (int hop = 0; hop < MOST_HOPS; hop++) {
      latest =
          latest.stream()
              .filter(user -> places.contains(placeOf(user)))
              .flatMap(user -> usedBy(user, met))
              .limit(MOST_CLASSES)
              .toList();
      all.addAll(latest);
    }
    return all;
  }

  static List<Field> fields(Class<?> type) {
    try {
      return List.of(type.getDeclaredFields());
    } catch (LinkageError aFieldsTypeIsMissing) {
      return List.of();
    }
  }

  private static Stream<Class<?>> usedBy(Class<?> user, Set<String> met) {
    return ConstantPool.classesUsedBy(user).stream()
        .filter(name -> !isOfALibrary(name) && met.add(name))
        .flatMap(name -> load(name, user).stream())
        .flatMap(UserClasses::withAncestors);
  }

  private static boolean isUsers(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader != null
        && !loader.equals(ClassLoader.getPlatformClassLoader())
        && !type.isArray()
        && !isOfALibrary(type.getName());
  }

  private static boolean isOfALibrary(String name) {
    return LIBRARIES.stream().anyMatch(name::startsWith);
  }

  private static String placeOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    return source == null ? "" : Objects.toString(source.getLocation());
  }

  private static Optional<Class<?>> load(String name, Class<?> user) {
    try {
      return Optional.of(Class.forName(name, false, user.getClassLoader()));
    } catch (ClassNotFoundException | LinkageError itIsNeverUsed) {
      return Optional.empty();
    }
  }
}
