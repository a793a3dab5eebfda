package io.github.emberway.internal.discovery;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Reads the table of names at the start of a class file. Section 4.4 of the JVM's specification has
 * its format.
 */
public final class ConstantPool {
  private static final int TEXT = 1;
  private static final int LONG = 5;
  private static final int DOUBLE = 6;
  private static final int CLASS = 7;

  private ConstantPool() {}

  /** The names of the classes that this one uses. Empty if it has no file that can be read. */
  public static List<String> classesUsedBy(Class<?> type) {
    try (InputStream file =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      return file == null ? List.of() : classes(new DataInputStream(new BufferedInputStream(file)));
    } catch (IOException unreadable) {
      return List.of();
    }
  }

  private static List<String> classes(DataInputStream in) throws IOException {
    Map<Integer, String> texts = new HashMap<>();
    List<Integer> classes = new ArrayList<>();
    in.skipNBytes(8);
    int entries = in.readUnsignedShort();
    int index = 1;
    while (index < entries) {
      int tag = in.readUnsignedByte();
      if (tag == TEXT) {
        texts.put(index, in.readUTF());
      } else if (tag == CLASS) {
        classes.add(in.readUnsignedShort());
      } else {
        in.skipNBytes(sizeOf(tag));
      }
      index += tag == LONG || tag == DOUBLE ? 2 : 1;
    }
    return classes.stream()
        .map(texts::get)
        .filter(Objects::nonNull)
        .map(name -> name.replace('/', '.'))
        .toList();
  }

  private static int sizeOf(int tag) throws IOException {
    return switch (tag) {
      case 8, 16, 19, 20 -> 2;
      case 15 -> 3;
      case 3, 4, 9, 10, 11, 12, 17, 18 -> 4;
      case LONG, DOUBLE -> 8;
      default -> throw new IOException("an entry of the unknown kind " + tag);
    };
  }
}
