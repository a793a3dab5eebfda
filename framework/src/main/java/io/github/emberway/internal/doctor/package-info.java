/**
 * Checks a database, an account and a classpath, and probes what the engine assumes.
 *
 * <p>May use: text, value, settings, admin, rpc, scan, progress, report.
 */
@NullMarked
package io.github.emberway.internal.doctor;

import org.jspecify.annotations.NullMarked;
