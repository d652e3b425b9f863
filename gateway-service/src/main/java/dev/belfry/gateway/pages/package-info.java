@NullMarked
package dev.belfry.gateway.pages;

import org.jspecify.annotations.NullMarked;
