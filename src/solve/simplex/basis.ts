/** The status of each column and row. The numbers are HiGHS's, so either solver can start from the other's basis. */
export interface Basis {
  columns: Uint8Array;
  rows: Uint8Array;
}

export const AT_LOWER = 0;
export const BASIC = 1;
export const AT_UPPER = 2;
export const AT_ZERO = 3;
