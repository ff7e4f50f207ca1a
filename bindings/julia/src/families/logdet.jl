export log_determinant, design

"Maximises `logdet(kernel[items, items])` for a positive semidefinite kernel."
log_determinant(kernel::AbstractMatrix) =
    create(Oracle, C.dc_logdet_create, square_size(kernel), row_major(kernel))

"Maximises `logdet(ridge * I + X'X)`, where `X = features[items, :]`."
design(features::AbstractMatrix; ridge) =
    create(Oracle, C.dc_design_create, size(features)..., row_major(features), ridge)
