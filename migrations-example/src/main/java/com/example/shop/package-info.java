/** Sample data for the shop, and the demo that shows it. */
@NullMarked
package com.example.shop;

import org.jspecify.annotations.NullMarked;
