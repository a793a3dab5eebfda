package io.github.emberway.internal.indexfile;

import com.google.common.base.CharMatcher;
import io.github.emberway.internal.text.NearbyFiles;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.SourceText;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import io.github.emberway.internal.yaml.YamlTree;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * Turns firestore.indexes.json, which may have comments, into a tree whose nodes know their lines.
 */
final class IndexFile {
  private static final int MAX_BYTES = 2 << 20;

  private IndexFile() {}

  /** {@code name} is the value of `indexFile`. */
  static YamlNode read(YamlNode name, NearbyFiles files, Problems problems) {
    String path = NodeReader.text(name, "`indexFile`");
    try (InputStream in = files.open(path)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new IOException("it is larger than the limit of 2 MiB");
      }
      String json = withoutComments(SourceText.decode(ByteBuffer.wrap(bytes)));
      if (!json.strip().startsWith("{")) {
        throw new IOException("it must hold a JSON object, as in {\"indexes\": []}");
      }
      return YamlTree.read(path, json, problems);
    } catch (IOException e) {
      throw new SpecException(name, "cannot use " + Text.quote(path) + ": " + e.getMessage() + ".");
    } catch (SourceText.NotTextException e) {
      throw new SpecException(e.where(path), String.valueOf(e.getMessage()));
    }
  }

  /**
   * Comments and tabs become spaces, so that what is left is YAML too, and stands where it stood.
   */
  private static String withoutComments(String text) {
    StringBuilder out = new StringBuilder();
    int at = 0;
    while (at < text.length()) {
      int end = at + 1;
      boolean blank = text.charAt(at) == '\t';
      if (text.charAt(at) == '"') {
        while (end < text.length() && text.charAt(end) != '"' && text.charAt(end) != '\n') {
          end += text.charAt(end) == '\\' ? 2 : 1;
        }
        end = Math.min(text.length(), end + 1);
      } else if (text.startsWith("//", at)) {
        int lineEnd = CharMatcher.anyOf("\r\n").indexIn(text, at);
        end = lineEnd < 0 ? text.length() : lineEnd;
        blank = true;
      } else if (text.startsWith("/*", at) && text.indexOf("*/", at + 2) > 0) {
        end = text.indexOf("*/", at + 2) + 2;
        blank = true;
      }
      String part = text.substring(at, end);
      out.append(blank ? CharMatcher.noneOf("\r\n").replaceFrom(part, ' ') : part);
      at = end;
    }
    return out.toString();
  }
}
