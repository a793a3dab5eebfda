/**
 * All that Maven, the command line and Spring may use beside the public API.
 *
 * <p>May use: cluster, command, config, discovery, plan, planreport, report, rpc, session,
 * settings, steering, step, text, version.
 */
@NullMarked
package io.github.emberway.internal.frontend;

import org.jspecify.annotations.NullMarked;
