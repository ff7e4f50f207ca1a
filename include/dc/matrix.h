/* A matrix that may be dense or sparse is six arguments:
   row_count, column_count, entry_count, rows, columns, values.

   Sparse: the three arrays hold entry_count triplets in any order. A pair given twice is an error
   unless its values agree. Each constructor says what an absent pair means.

   Dense: `rows` and `columns` are null, `values` has every entry, and entry_count names their
   order. A count of row_count * column_count means DC_ROW_MAJOR. */
#ifndef DC_MATRIX_H
#define DC_MATRIX_H

enum {
    DC_ROW_MAJOR = -101,   /* values[row * column_count + column], as in C */
    DC_COLUMN_MAJOR = -102 /* values[column * row_count + row], as in Fortran, Julia and R */
};

#endif
