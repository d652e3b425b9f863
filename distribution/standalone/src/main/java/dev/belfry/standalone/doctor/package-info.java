/** Checks settings, stores and credentials, and says how to mend each fault. */
@NullMarked
package dev.belfry.standalone.doctor;

import org.jspecify.annotations.NullMarked;
