/**
 * Reads the rows of CSV and JSON files, as people save them, in bounded memory.
 *
 * <p>May use: text, value, step, yaml.
 */
@NullMarked
package io.github.emberway.internal.datafile;

import org.jspecify.annotations.NullMarked;
