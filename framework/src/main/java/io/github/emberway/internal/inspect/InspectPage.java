package io.github.emberway.internal.inspect;

import io.github.emberway.Result;

/** A result of {@code inspect}, which can also be a page. */
public interface InspectPage extends Result {
  String toHtml();
}
