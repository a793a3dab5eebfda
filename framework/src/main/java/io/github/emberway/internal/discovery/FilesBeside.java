package io.github.emberway.internal.discovery;

import com.google.common.base.Splitter;
import io.github.emberway.internal.text.NearbyFiles;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * The files beside one migration, in a folder or a jar. None outside its location can be opened.
 *
 * @param origin the migration's own full path, or its URL
 * @param depth how many folders lie between its location and it
 */
public record FilesBeside(String origin, int depth) implements NearbyFiles {
  /** A scheme has more letters than a drive of Windows. */
  private static final Pattern SCHEME = Pattern.compile("[a-z][a-z0-9+.-]+:");

  /** Those in the folder of a class, and below it. */
  public static NearbyFiles of(Class<?> type) {
    String folder =
        type.getPackageName().isEmpty() ? "/" : "/" + type.getPackageName().replace('.', '/') + "/";
    return path -> {
      // Gradle keeps a package's classes and its resources in two folders.
      InputStream in = type.getResourceAsStream(folder + checked(path, 0));
      if (in == null) {
        throw new IOException("there is no such file beside the migration");
      }
      return in;
    };
  }

  @Override
  public InputStream open(String path) throws IOException {
    String relative = checked(path, depth);
    try {
      if (!SCHEME.matcher(origin).lookingAt()) {
        return Files.newInputStream(Path.of(origin).resolveSibling(relative).normalize());
      }
      URLConnection connection =
          new URL(new URL(origin), new URI(null, null, relative, null).toASCIIString())
              .openConnection();
      connection.setUseCaches(false);
      return connection.getInputStream();
    } catch (NoSuchFileException | FileNotFoundException e) {
      throw new IOException("there is no such file beside the migration", e);
    } catch (IOException | URISyntaxException | InvalidPathException e) {
      throw new IOException("it cannot be read (" + e + ")", e);
    }
  }

  private static String checked(String path, int depth) throws IOException {
    if (path.contains("\\")) {
      throw new IOException("a path takes forward slashes");
    }
    int level = depth;
    for (String part : Splitter.on('/').split(path)) {
      level += part.equals("..") ? -1 : part.equals(".") ? 0 : 1;
      if (level < 0 || part.isEmpty() || part.contains(":")) {
        throw new IOException(
            "it must be a relative path within the migration's location. Move the file there");
      }
    }
    return path;
  }
}
