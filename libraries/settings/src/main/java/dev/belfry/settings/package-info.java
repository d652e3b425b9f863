/** Belfry's settings: one record for each section, read from a YAML file and the environment. */
@NullMarked
package dev.belfry.settings;

import org.jspecify.annotations.NullMarked;
