export log_determinant, design

"Maximises `logdet(covariance[items, items])` for a positive semidefinite matrix."
log_determinant(covariance::AbstractMatrix) =
    create(Oracle, C.dc_logdet_create, square_size(covariance), row_major(covariance))

"Maximises `logdet(ridge * I + X'X)`, where `X = features[items, :]`."
design(features::AbstractMatrix; ridge=1) =
    create(Oracle, C.dc_design_create, size(features)..., row_major(features), ridge)
