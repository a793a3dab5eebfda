package io.github.emberway.internal.discovery;

import com.google.common.primitives.Bytes;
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
  private static final int METHOD = 10;
  private static final int NAME_AND_TYPE = 12;
  private static final byte INVOKEVIRTUAL = (byte) 0xb6;
  private static final byte POP = 0x57;

  private final Map<Integer, String> texts = new HashMap<>();
  private final List<Integer> classes = new ArrayList<>();

  /** For each method, the index of its name and type. */
  private final Map<Integer, Integer> methods = new HashMap<>();

  /** For each name and type, the index of the type's text. */
  private final Map<Integer, Integer> types = new HashMap<>();

  /** What follows the table, with the code of the methods. */
  private byte[] rest = new byte[0];

  private ConstantPool() {}

  /** The names of the classes that this one uses. Empty if it has no file that can be read. */
  public static List<String> classesUsedBy(Class<?> type) {
    ConstantPool pool = of(type);
    return pool.classes.stream()
        .map(pool.texts::get)
        .filter(Objects::nonNull)
        .map(name -> name.replace('/', '.'))
        .toList();
  }

  /** Whether the class calls a method that returns such a result, and at once throws that away. */
  public static boolean dropsAResult(Class<?> type, Class<?> result) {
    ConstantPool pool = of(type);
    String ending = ")" + result.descriptorString();
    return pool.methods.entrySet().stream()
        .filter(one -> pool.texts.getOrDefault(pool.types.get(one.getValue()), "").endsWith(ending))
        .map(Map.Entry::getKey)
        .map(index -> new byte[] {INVOKEVIRTUAL, (byte) (index >> 8), index.byteValue(), POP})
        .anyMatch(call -> Bytes.indexOf(pool.rest, call) >= 0);
  }

  private static ConstantPool of(Class<?> type) {
    ConstantPool pool = new ConstantPool();
    try (InputStream file =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      if (file != null) {
        pool.read(new DataInputStream(new BufferedInputStream(file)));
      }
      return pool;
    } catch (IOException unreadable) {
      return new ConstantPool();
    }
  }

  private void read(DataInputStream in) throws IOException {
    in.skipNBytes(8);
    int entries = in.readUnsignedShort();
    int index = 1;
    while (index < entries) {
      int tag = in.readUnsignedByte();
      switch (tag) {
        case TEXT -> texts.put(index, in.readUTF());
        case CLASS -> classes.add(in.readUnsignedShort());
        case METHOD -> methods.put(index, in.readInt() & 0xffff);
        case NAME_AND_TYPE -> types.put(index, in.readInt() & 0xffff);
        default -> in.skipNBytes(sizeOf(tag));
      }
      index += tag == LONG || tag == DOUBLE ? 2 : 1;
    }
    rest = in.readAllBytes();
  }

  private static int sizeOf(int tag) throws IOException {
    return switch (tag) {
      case 8, 16, 19, 20 -> 2;
      case 15 -> 3;
      case 3, 4, 9, 11, 17, 18 -> 4;
      case LONG, DOUBLE -> 8;
      default -> throw new IOException("an entry of the unknown kind " + tag);
    };
  }
}
