package io.github.emberway.internal.command;

import io.github.emberway.DoctorResult;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.doctor.DoctorReport;
import io.github.emberway.internal.doctor.Finding;
import io.github.emberway.internal.doctor.ProbeRun;
import io.github.emberway.internal.doctor.SetupChecks;
import io.github.emberway.internal.plan.PlanSettings;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.session.Connection;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;

/** {@code doctor}: says whether Emberway will work here. It reads no files. */
public final class Doctor {
  private Doctor() {}

  public static DoctorResult run(Settings settings) {
    boolean probe = settings.flag(Setting.PROBE);
    if (probe) {
      PlanSettings.refuse(settings, "doctor with probe");
    }
    Target target = Connection.announce(settings);
    List<Finding> findings = new ArrayList<>(SetupChecks.beforeConnecting(target));
    try (Connection connection = Connection.open(settings, target)) {
      RpcClient rpc = new RpcClient(connection.client());
      String history = rpc.name(settings.history());
      findings.addAll(SetupChecks.of(connection.client(), rpc, target, history));
      if (probe && findings.stream().noneMatch(Finding::isFailure)) {
        findings.addAll(ProbeRun.run(rpc, target, history));
      }
    } catch (EmberwayException e) {
      if (e.code() != ErrorCode.NO_CREDENTIALS) {
        throw e;
      }
      findings.add(Finding.failed("identity", e.getMessage()));
    }
    return new DoctorReport(target, findings, probe);
  }
}
