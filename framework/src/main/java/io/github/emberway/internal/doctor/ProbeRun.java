package io.github.emberway.internal.doctor;

import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs every probe, between clearing up after earlier runs and after itself. */
public final class ProbeRun {
  static final String WRITE = "write";

  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);
  private static final Duration TIME_FOR_PROBES = Duration.ofSeconds(35);
  private static final String COST = "about 250 calls, which cost under a cent";

  private ProbeRun() {}

  /** {@code history} is the full name of that collection. */
  public static List<Finding> run(RpcClient rpc, Target target, String history) {
    String where = Text.safe(Names.relative(history)) + "/_doctor";
    LOG.info("The probes make {}, on scratch documents below {}.", COST, where);
    rpc.hurry();
    long start = System.nanoTime();
    Scratch scratch = new Scratch(rpc, history);
    try {
      scratch.open();
    } catch (RpcException e) {
      return List.of(Finding.failed(WRITE, e.explain(target.toString()).getMessage()));
    }
    List<Finding> findings = new ArrayList<>();
    findings.add(Finding.passed(WRITE, "It may write. The probes make " + COST + "."));
    for (Probe probe : Probe.values()) {
      findings.add(
          System.nanoTime() - start < TIME_FOR_PROBES.toNanos()
              ? probe.run(scratch)
              : probe.broken("the database was too slow for it to be tried"));
    }
    findings.add(clear(scratch, where));
    return findings;
  }

  private static Finding clear(Scratch scratch, String where) {
    try {
      boolean undisturbed = scratch.isUndisturbed();
      scratch.clear();
      return undisturbed
          ? Finding.passed("clean-up", "Nothing is left below " + where + ".")
          : Finding.failed(
              "clean-up",
              "Another doctor has cleared these documents away meanwhile, so the probes above prove"
                  + " nothing. Run them again, one at a time.");
    } catch (RpcException e) {
      return Finding.failed(
          "clean-up",
          "Scratch documents are left below "
              + where
              + " ("
              + e.code()
              + ": "
              + e.detail()
              + "). The next run of the probes deletes them.");
    }
  }
}
