/** The app that Belfry runs when it is given no settings, wired to the simulator. */
@NullMarked
package dev.belfry.standalone.demo;

import org.jspecify.annotations.NullMarked;
