/** Imports devices from a file. */
@NullMarked
package dev.belfry.standalone.devices;

import org.jspecify.annotations.NullMarked;
