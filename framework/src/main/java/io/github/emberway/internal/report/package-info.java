/** Results, and their text and JSON. */
@NullMarked
package io.github.emberway.internal.report;

import org.jspecify.annotations.NullMarked;
