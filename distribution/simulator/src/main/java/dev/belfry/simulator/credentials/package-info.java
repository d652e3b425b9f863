/** The certificate authority and each app's generated credentials, kept in a directory. */
@NullMarked
package dev.belfry.simulator.credentials;

import org.jspecify.annotations.NullMarked;
