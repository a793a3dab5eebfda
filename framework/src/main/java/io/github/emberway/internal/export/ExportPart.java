package io.github.emberway.internal.export;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One folder of an export: all collections, or one group of a filtered export.
 *
 * @param documents how many its files must hold together
 */
record ExportPart(Path folder, List<Path> files, long documents) {
  private static final String OUTPUT = "output-";
  private static final String GROUP = "kind_";
  private static final int MOST_LIST_BYTES = 16 << 20;

  /** {@code listing} is the folder's own list of its files. */
  static ExportPart of(Path listing, long documents) {
    Path folder = Files.isDirectory(listing) ? listing : requireNonNull(listing.getParent());
    Set<String> names =
        new TreeSet<>(
            Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()));
    try (Stream<Path> files = Files.list(folder)) {
      files.map(file -> String.valueOf(file.getFileName())).forEach(names::add);
    } catch (IOException e) {
      throw DamagedExport.unreadable(folder, e);
    }
    names.addAll(listedIn(listing));
    List<Path> files =
        names.stream()
            .filter(name -> name.matches(OUTPUT + "[0-9]+"))
            .map(folder::resolve)
            .toList();
    for (Path file : files) {
      if (!Files.isRegularFile(file)) {
        throw DamagedExport.at(file, "is missing");
      }
    }
    return new ExportPart(folder, files, documents);
  }

  /** The id of its collections, if the export is filtered. */
  Optional<String> group() {
    return Optional.of(String.valueOf(folder.getFileName()))
        .filter(name -> name.startsWith(GROUP))
        .map(name -> name.substring(GROUP.length()));
  }

  /** A file that ends between two records looks whole, and only this shows that it is not. */
  void checkCount(long found) {
    if (found != documents) {
      String lacking =
          IntStream.rangeClosed(0, files.size())
              .mapToObj(number -> OUTPUT + number)
              .filter(name -> !files.contains(folder.resolve(name)))
              .findFirst()
              .orElseThrow();
      throw DamagedExport.at(
          files.size() == 1 ? files.get(0) : folder,
          "holds "
              + Text.count(found, "document")
              + ", and the export says "
              + Text.number(documents)
              + (found > documents
                  ? ". A file of another export may have got in"
                  : ". An output file is cut off, or " + lacking + " is missing"));
    }
  }

  /** This list has no checksum, so it serves only to name a file that is missing. */
  private static List<String> listedIn(Path listing) {
    List<String> names = new ArrayList<>();
    try (InputStream in = Files.newInputStream(listing)) {
      for (ProtoFields all = new ProtoFields(ByteString.copyFrom(in.readNBytes(MOST_LIST_BYTES)));
          all.next(); ) {
        if (all.number() == 2) {
          addNames(all.message(), names);
        } else {
          all.skip();
        }
      }
      return names;
    } catch (IOException e) {
      return List.of();
    }
  }

  private static void addNames(ProtoFields kind, List<String> names) throws IOException {
    while (kind.next()) {
      if (kind.number() == 2) {
        names.add(Names.id(kind.text()));
      } else {
        kind.skip();
      }
    }
  }
}
