package io.github.emberway.internal.frontend;

import io.github.emberway.EmberwayException;
import io.github.emberway.internal.report.Json;
import java.util.function.Function;

/** Runs a request with the classes of this loader, and puts the result into words. */
public final class VerbRunner implements Function<Request, Reply> {
  @Override
  public Reply apply(Request request) {
    try {
      return Verb.named(request.verb()).run(request);
    } catch (EmberwayException e) {
      return failed(request.verb(), request.json(), e);
    }
  }

  /** Also for a failure that comes before there is a request. */
  public static Reply failed(String verb, boolean json, EmberwayException failure) {
    return new Reply(json ? Json.failure(verb, failure) : "", failure.code().exitCode(), failure);
  }
}
