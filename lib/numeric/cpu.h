/* Chooses among the builds of a kernel file at run time.

   A file named *kernels.c is compiled once for each vector unit. It defines its table of functions
   as KERNEL_TABLE(name); its header says DECLARE_KERNELS(type, name); and a caller takes
   CHOOSE_KERNELS(name, unit). Every build must give the same bits, so that no result depends on
   the machine. */
#ifndef DC_NUMERIC_CPU_H
#define DC_NUMERIC_CPU_H

/* In the order of the choices of the option vector_unit. */
typedef enum vector_unit {
    VECTOR_BEST,
    VECTOR_PORTABLE,
    VECTOR_AVX2,
    VECTOR_AVX512
} vector_unit;

/* The widest unit that this processor has, up to the one wanted. Never VECTOR_BEST. */
vector_unit vector_unit_available(vector_unit wanted);

#if defined(DC_KERNELS_AVX512)
#define KERNEL_TABLE(name) name##_avx512
#elif defined(DC_KERNELS_AVX2)
#define KERNEL_TABLE(name) name##_avx2
#else
#define KERNEL_TABLE(name) name##_portable
#endif

#ifdef DC_X86_KERNELS
#define DECLARE_KERNELS(type, name) extern const type name##_portable, name##_avx2, name##_avx512
#define CHOOSE_KERNELS(name, unit)                                                                 \
    ((unit) == VECTOR_AVX512 ? &name##_avx512                                                      \
     : (unit) == VECTOR_AVX2 ? &name##_avx2                                                        \
                             : &name##_portable)
#else
#define DECLARE_KERNELS(type, name) extern const type name##_portable
#define CHOOSE_KERNELS(name, unit) ((void)(unit), &name##_portable)
#endif

#endif
