# Representative subsets. A matrix has a row for each client and a column for each element.

export facility, coverage, influence, feature, saturated

selection(constructor, matrix, weights, rest...) =
    create(Oracle, constructor, entries(matrix)..., numbers(weights, size(matrix, 1), "weights"),
           rest...)

"Maximises the sum over rows of the best similarity to a chosen column."
facility(similarities; weights=nothing) = selection(C.dc_facility_create, similarities, weights)

"Maximises the weight of the rows that have a nonzero entry in a chosen column."
coverage(matrix; weights=nothing) = selection(C.dc_coverage_create, matrix, weights)

"Maximises the expected weight of the rows that some chosen column reaches."
influence(probabilities; weights=nothing) = selection(C.dc_influence_create, probabilities, weights)

"Maximises the sum over rows of `:sqrt` or `:log1p` of the chosen columns' sum."
feature(matrix; weights=nothing, shape=:sqrt) =
    selection(C.dc_feature_create, matrix, weights, shape)

"Maximises the sum over rows of the lesser of the chosen columns' sum and the row's cap."
saturated(matrix, caps; weights=nothing) =
    selection(C.dc_saturated_create, matrix, weights, numbers(caps, size(matrix, 1), "caps"))
