/**
 * What a plan has found, and its reports as text, JSON, Markdown and HTML.
 *
 * <p>May use: text, settings, rpc, report.
 */
@NullMarked
package io.github.emberway.internal.planreport;

import org.jspecify.annotations.NullMarked;
