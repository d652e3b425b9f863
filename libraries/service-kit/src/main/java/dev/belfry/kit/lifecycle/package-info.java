/** What a service runs beside its routes, and how that starts and stops. */
@NullMarked
package dev.belfry.kit.lifecycle;

import org.jspecify.annotations.NullMarked;
