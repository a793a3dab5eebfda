package io.github.emberway.internal.frontend;

import com.google.common.collect.ImmutableSet;
import io.github.emberway.internal.settings.Setting;
import java.util.List;
import java.util.stream.Stream;

/** Settings that verbs read together. Every verb lets the common ones pass, read or not. */
enum SettingGroup {
  DATABASE(
      true,
      Setting.PROJECT_ID,
      Setting.DATABASE_ID,
      Setting.CREDENTIALS,
      Setting.EMULATOR_HOST,
      Setting.EMBEDDED,
      Setting.HISTORY_COLLECTION),
  EXPORT(true, Setting.FROM_EXPORT),
  LOCATIONS(true, Setting.LOCATIONS),
  WHAT_IS_DUE(true, Setting.TARGET, Setting.OUT_OF_ORDER, Setting.IGNORE_MISSING, Setting.PARAMS),
  ENGINE(
      true,
      Setting.CHECK_INDEXES,
      Setting.BATCH_SIZE,
      Setting.CONCURRENCY,
      Setting.RAMP_UP,
      Setting.MAX_WRITES_PER_SECOND,
      Setting.ALLOW_SCANS),
  LOCK(true, Setting.LEASE, Setting.LOCK_WAIT),
  LISTENERS(true, Setting.LISTENERS),
  REPORT(false, Setting.SAMPLE, Setting.REPORTS, Setting.MASK, Setting.READ_PRICE),
  PLAN_REPORT(false, Setting.SHOW_VALUES, Setting.WRITE_PRICE, Setting.DELETE_PRICE);

  private final boolean isCommon;
  private final ImmutableSet<Setting> settings;

  SettingGroup(boolean isCommon, Setting... settings) {
    this.isCommon = isCommon;
    this.settings = ImmutableSet.copyOf(settings);
  }

  static boolean isCommon(Setting setting) {
    return Stream.of(values())
        .anyMatch(group -> group.isCommon && group.settings.contains(setting));
  }

  static ImmutableSet<Setting> of(List<SettingGroup> groups, Setting... more) {
    return Stream.concat(groups.stream().flatMap(group -> group.settings.stream()), Stream.of(more))
        .collect(ImmutableSet.toImmutableSet());
  }
}
