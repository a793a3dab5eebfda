/**
 * All that Maven, the command line and Spring may use beside the public API.
 *
 * <p>May use: text, version, settings, discovery, rpc, report, session, plan, cluster, command,
 * steering, step.
 */
@NullMarked
package io.github.emberway.internal.frontend;

import org.jspecify.annotations.NullMarked;
