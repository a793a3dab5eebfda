/**
 * The results of all verbs but plan, as text and JSON.
 *
 * <p>May use: text, rpc, steering.
 */
@NullMarked
package io.github.emberway.internal.report;

import org.jspecify.annotations.NullMarked;
