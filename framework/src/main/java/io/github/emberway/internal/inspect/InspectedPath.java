package io.github.emberway.internal.inspect;

import com.google.common.base.CharMatcher;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Names;
import java.util.List;

/** What a user has asked to see: a document, a collection, a path with wildcards, or a group. */
public record InspectedPath(String text) {
  private static final String GROUP = "**/";

  /** Takes the slashes around a path that the Firebase console copies with it. */
  public static InspectedPath parse(String typed) {
    InspectedPath path = new InspectedPath(CharMatcher.is('/').trimFrom(typed));
    List<String> ids = path.ids();
    try {
      if (path.isDocument()) {
        Names.document(path.text);
      } else {
        Names.collection(path.text.replaceFirst("^\\*\\*/", ""));
      }
      for (int i = 0; i < ids.size(); i++) {
        boolean fits =
            ids.get(i).equals("*")
                ? i % 2 == 1 && !path.isDocument()
                : !ids.get(i).equals("**") || (i == 0 && ids.size() == 2);
        if (!fits) {
          throw new InvalidDataException(
              "`*` stands only for a document's id in a collection's path, and `**/` only before a"
                  + " collection's id");
        }
      }
    } catch (InvalidDataException e) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "Cannot inspect "
              + Text.quote(typed)
              + ": "
              + e.getMessage()
              + ". Give a path such as users, users/ann, 'users/*/orders', or '**/orders' for a"
              + " collection group.",
          e);
    }
    return path;
  }

  public boolean isDocument() {
    return !isGroup() && ids().size() % 2 == 0;
  }

  boolean isGroup() {
    return text.startsWith(GROUP);
  }

  boolean hasWildcard() {
    return ids().contains("*");
  }

  Selection.Matching selection(String root) {
    return new Selection.Matching(
        isGroup() || hasWildcard()
            ? Queries.group(root, Names.id(text))
            : Queries.collection(root + "/" + text),
        hasWildcard() ? ids() : List.of());
  }

  /** The collection above the first wildcard. */
  String parents() {
    return String.join("/", ids().subList(0, ids().indexOf("*")));
  }

  private List<String> ids() {
    return Names.segments(text);
  }
}
