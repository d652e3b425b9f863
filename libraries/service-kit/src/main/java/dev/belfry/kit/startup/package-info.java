/** From Belfry's settings to a running Quarkus application. */
@NullMarked
package dev.belfry.kit.startup;

import org.jspecify.annotations.NullMarked;
