package dev.monro.input.history;

/** How to read a date such as 03/04/2024 or 240304. */
public enum DateOrder {
  DAY_FIRST,
  MONTH_FIRST,
  YEAR_FIRST
}
