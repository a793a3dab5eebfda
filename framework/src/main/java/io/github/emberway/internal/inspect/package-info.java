/**
 * Looks at a database: its collections, the fields of their documents, one document, and its
 * indexes.
 *
 * <p>May use: text, value, settings, rpc, scan, report, planreport, session, spec, history, index,
 * indexrun, step, rate, admin, progress.
 */
@NullMarked
package io.github.emberway.internal.inspect;

import org.jspecify.annotations.NullMarked;
