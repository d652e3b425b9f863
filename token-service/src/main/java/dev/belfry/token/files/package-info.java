/** Text files and spreadsheet cells as people really save them. It knows nothing of devices. */
@NullMarked
package dev.belfry.token.files;

import org.jspecify.annotations.NullMarked;
