/** How a command ends. */
@NullMarked
package dev.belfry.standalone.exit;

import org.jspecify.annotations.NullMarked;
