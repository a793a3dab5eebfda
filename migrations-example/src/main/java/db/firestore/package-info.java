/** The shop's Java migrations. Its YAML migrations lie in the resource folder of the same name. */
@NullMarked
package db.firestore;

import org.jspecify.annotations.NullMarked;
