/**
 * The results of all verbs but plan, as text and JSON.
 *
 * <p>May use: rpc, steering, text, value.
 */
@NullMarked
package io.github.emberway.internal.report;

import org.jspecify.annotations.NullMarked;
