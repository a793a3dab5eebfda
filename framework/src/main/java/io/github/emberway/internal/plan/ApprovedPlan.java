package io.github.emberway.internal.plan;

import com.google.common.collect.Maps;
import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.internal.discovery.Bytecode;
import io.github.emberway.internal.discovery.Script;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.history.MigrationIdentity;
import io.github.emberway.internal.history.Resolution;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.SourceText;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.Values;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds a run to the plan that was reviewed. */
public final class ApprovedPlan {
  /** The part of a plan's JSON that binds a run. */
  private record Reviewed(
      String command,
      Boolean success,
      String of,
      Database database,
      String historyCollection,
      String paramsDigest,
      List<Planned> migrations) {
    private record Database(String projectId, String databaseId, String host) {}

    private record Planned(String id, String script, String checksum) {}
  }

  private ApprovedPlan() {}

  /** A digest, since params can be secret and plans get passed around. */
  static String digest(Map<String, String> params) {
    return Digest.of(Values.map(Maps.transformValues(params, Values::of)));
  }

  /** A class that declares no checksum could otherwise be edited after its review. */
  static String checksum(MigrationIdentity identity, MigrationCatalog catalog) {
    Migration java =
        catalog.find(identity.name().id()).map(MigrationCatalog.Item::java).orElse(null);
    if (identity.checksum() != null || java == null) {
      return Objects.toString(identity.checksum(), "");
    }
    return "bytecode:" + Bytecode.digest(Script.Java.classOf(java));
  }

  /**
   * What the plan has and is applied by now is fine, so that a run can be repeated after a failure.
   */
  public static void check(Path file, Session session, Resolution resolution) {
    Reviewed plan = read(file);
    if (!plan.success()) {
      throw new EmberwayException(
          ErrorCode.VALIDATION_FAILED,
          Text.safe(file.toString())
              + " is a plan that failed, so it approves nothing. Fix what it found, run plan again,"
              + " and have that reviewed.");
    }
    Target target = session.target();
    Target reviewed =
        new Target(
            plan.database().projectId(),
            plan.database().databaseId(),
            plan.database().host(),
            target.isRealService());
    List<String> differences = new ArrayList<>();
    if (!reviewed.equals(target)
        || !plan.historyCollection().equals(session.settings().history())) {
      differences.add(
          "it was made for " + reviewed + ", with the history in " + plan.historyCollection());
    }
    if (!plan.paramsDigest().equals(digest(session.settings().params()))) {
      differences.add("it was made with other params");
    }
    Map<String, Reviewed.Planned> planned =
        plan.migrations().stream()
            .collect(
                Collectors.toMap(
                    Reviewed.Planned::id,
                    one -> one,
                    (first, second) -> first,
                    LinkedHashMap::new));
    for (MigrationEntry entry : resolution.entries()) {
      Reviewed.Planned same =
          entry.due() || (entry.record() != null && entry.record().isApplied())
              ? planned.remove(entry.id())
              : null;
      if (same == null && entry.due()) {
        differences.add(entry.identity().script() + " is not in it");
      } else if (same != null
          && !same.checksum().equals(checksum(entry.identity(), session.catalog()))) {
        differences.add(
            entry.identity().script()
                + " has changed since"
                + (same.checksum().startsWith("bytecode:")
                    ? ", or was built by another compiler (declare a checksum to allow that)"
                    : ""));
      }
    }
    planned
        .values()
        .forEach(missing -> differences.add(missing.script() + " is in it, and would not run now"));
    Problems problems = new Problems();
    differences.forEach(
        difference ->
            problems.add(
                Text.safe(
                    file
                        + " does not describe this run: "
                        + difference
                        + ". Run plan again, and have that reviewed.")));
    problems.refuseIfAny(ErrorCode.VALIDATION_FAILED);
  }

  private static Reviewed read(Path file) {
    String trouble = "is not the JSON report of a plan for migrate";
    try {
      Reviewed plan =
          new Gson()
              .fromJson(
                  SourceText.decode(ByteBuffer.wrap(Files.readAllBytes(file))), Reviewed.class);
      if (plan != null
          && "plan".equals(plan.command())
          && "migrate".equals(plan.of())
          && isWhole(plan)) {
        return plan;
      }
    } catch (IOException e) {
      trouble = Files.exists(file) ? "cannot be read" : "does not exist";
    } catch (JsonParseException | SourceText.NotTextException e) {
      trouble = "is not valid JSON";
    }
    throw new EmberwayException(
        ErrorCode.INVALID_SETTING,
        "approvedPlan: "
            + Text.safe(file.toString())
            + " "
            + trouble
            + ". Write one with plan, and reports set to a .json file.");
  }

  /** Gson leaves null whatever the file lacks. */
  private static boolean isWhole(Reviewed plan) {
    return Stream.of(
                plan.success(),
                plan.database(),
                plan.historyCollection(),
                plan.paramsDigest(),
                plan.migrations())
            .allMatch(Objects::nonNull)
        && plan.migrations().stream()
            .allMatch(one -> one != null && one.id() != null && one.checksum() != null);
  }
}
