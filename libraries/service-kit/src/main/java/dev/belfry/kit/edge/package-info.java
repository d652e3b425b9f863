/** What happens to a request before its route: no caller may take what the others need. */
@NullMarked
package dev.belfry.kit.edge;

import org.jspecify.annotations.NullMarked;
