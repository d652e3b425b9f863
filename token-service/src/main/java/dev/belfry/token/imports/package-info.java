/** Registers the devices in a CSV or JSON Lines file, and accounts for every row. */
@NullMarked
package dev.belfry.token.imports;

import org.jspecify.annotations.NullMarked;
