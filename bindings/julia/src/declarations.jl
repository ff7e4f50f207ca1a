# Written by generate.jl from include/dc. Do not edit.

abstract type dc_bounder end
abstract type dc_brancher end
abstract type dc_interval end
abstract type dc_oracle end
abstract type dc_plan end
abstract type dc_reader end
abstract type dc_reducer end
abstract type dc_solver end
abstract type dc_study end

# assignment.h
@declare dc_assignment_create(n::Int32, flows::Ptr{Float64}, distances::Ptr{Float64}, linear::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_assignment_create_general(n::Int32, costs::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status

# bounder.h
@callback dc_bound_fn(user::Ptr{Cvoid}, interval::Ptr{dc_interval}, bound::Ptr{Float64})
@declare dc_bounder_create(oracle::Ptr{dc_oracle}, name::Cstring, out::Ptr{Ptr{dc_bounder}})::Status
@declare dc_bounder_create_callback(oracle::Ptr{dc_oracle}, bound::Ptr{Cvoid}, user::Ptr{Cvoid}, out::Ptr{Ptr{dc_bounder}})::Status
@declare dc_bounder_apply(bounder::Ptr{dc_bounder}, interval::Ptr{dc_interval}, bound::Ptr{Float64})::Status
@declare dc_bounder_solution(bounder::Ptr{dc_bounder}, items::Ptr{Int32}, capacity::Int32, count::Ptr{Int32}, value::Ptr{Float64})::Status
@declare dc_bounder_free(bounder::Ptr{dc_bounder})::Cvoid

# box.h
@callback dc_point_fn(user::Ptr{Cvoid}, point::Ptr{Float64}, value::Ptr{Float64})
@callback dc_regular_fn(user::Ptr{Cvoid}, lower::Ptr{Float64}, upper::Ptr{Float64}, point::Ptr{Float64}, value::Ptr{Float64}, error::Ptr{Float64})
@declare dc_box_create(dimensions::Int32, lower::Ptr{Float64}, upper::Ptr{Float64}, sense::Int32, value::Ptr{Cvoid}, regular::Ptr{Cvoid}, user::Ptr{Cvoid}, lipschitz::Float64, halvings::Int32, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_box_point(oracle::Ptr{dc_oracle}, items::Ptr{Int32}, count::Int32, point::Ptr{Float64}, capacity::Int32, dimensions::Ptr{Int32})::Status

# brancher.h
@callback dc_branch_fn(user::Ptr{Cvoid}, interval::Ptr{dc_interval}, element::Ptr{Int32}, first::Ptr{Int32})
@declare dc_brancher_create(oracle::Ptr{dc_oracle}, name::Cstring, out::Ptr{Ptr{dc_brancher}})::Status
@declare dc_brancher_create_callback(oracle::Ptr{dc_oracle}, branch::Ptr{Cvoid}, user::Ptr{Cvoid}, out::Ptr{Ptr{dc_brancher}})::Status
@declare dc_brancher_apply(brancher::Ptr{dc_brancher}, interval::Ptr{dc_interval}, element::Ptr{Int32}, first::Ptr{Int32})::Status
@declare dc_brancher_free(brancher::Ptr{dc_brancher})::Cvoid

# capacitated.h
@declare dc_capacitated_create(costs::Ptr{dc_oracle}, sourcing::Cstring, demands::Ptr{Float64}, capacities::Ptr{Float64}, least_loads::Ptr{Float64}, unserved_costs::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_solver_flows(solver::Ptr{dc_solver}, clients::Ptr{Int32}, sites::Ptr{Int32}, shares::Ptr{Float64}, capacity::Int32, count::Ptr{Int32})::Status
@declare dc_study_flows(study::Ptr{dc_study}, answer::Int32, clients::Ptr{Int32}, sites::Ptr{Int32}, shares::Ptr{Float64}, capacity::Int32, count::Ptr{Int32})::Status

# checkpoint.h
@declare dc_solver_save(solver::Ptr{dc_solver}, bytes::Ptr{UInt8}, capacity::Int64, size::Ptr{Int64})::Status
@declare dc_solver_load(solver::Ptr{dc_solver}, bytes::Ptr{UInt8}, size::Int64)::Status
@declare dc_solver_save_file(solver::Ptr{dc_solver}, path::Cstring)::Status
@declare dc_solver_load_file(solver::Ptr{dc_solver}, path::Cstring)::Status
@declare dc_solver_split(solver::Ptr{dc_solver}, max_intervals::Int32, bytes::Ptr{UInt8}, capacity::Int64, size::Ptr{Int64})::Status
@declare dc_solver_load_job(solver::Ptr{dc_solver}, bytes::Ptr{UInt8}, size::Int64)::Status
@declare dc_solver_merge(solver::Ptr{dc_solver}, bytes::Ptr{UInt8}, size::Int64)::Status

# covering.h
@declare dc_cover_create(distances::Ptr{dc_oracle}, radius::Float64, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_max_cover_create(distances::Ptr{dc_oracle}, radius::Float64, weights::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_center_create(distances::Ptr{dc_oracle}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_set_cover_create(row_count::Int32, column_count::Int32, entry_count::Int64, rows::Ptr{Int32}, columns::Ptr{Int32}, values::Ptr{Float64}, costs::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_set_partition_create(row_count::Int32, column_count::Int32, entry_count::Int64, rows::Ptr{Int32}, columns::Ptr{Int32}, values::Ptr{Float64}, costs::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status

# file.h
const DC_CHECK_ONLY = Int32(-1)
@declare dc_write_file(path::Cstring, bytes::Ptr{UInt8}, size::Int64)::Status

# host.h
@callback dc_relax_fn(user::Ptr{Cvoid}, interval::Ptr{dc_interval}, bound::Ptr{Float64}, items::Ptr{Int32}, count::Ptr{Int32})
@callback dc_repair_fn(user::Ptr{Cvoid}, interval::Ptr{dc_interval}, items::Ptr{Int32}, count::Ptr{Int32}, proximity::Ptr{Float64})
@declare dc_host_create(objective::Ptr{dc_oracle}, relax::Ptr{Cvoid}, repair::Ptr{Cvoid}, branch::Ptr{Cvoid}, user::Ptr{Cvoid}, out::Ptr{Ptr{dc_oracle}})::Status

# interval.h
const DC_OUT = Int32(0)
const DC_IN = Int32(1)
const DC_FREE = Int32(2)
@declare dc_interval_create(n::Int32, out::Ptr{Ptr{dc_interval}})::Status
@declare dc_interval_copy(interval::Ptr{dc_interval}, out::Ptr{Ptr{dc_interval}})::Status
@declare dc_interval_free(interval::Ptr{dc_interval})::Cvoid
@declare dc_interval_set(interval::Ptr{dc_interval}, element::Int32, membership::Int32)::Status
@declare dc_interval_get(interval::Ptr{dc_interval}, element::Int32)::Int32
@declare dc_interval_count(interval::Ptr{dc_interval}, membership::Int32)::Int32
@declare dc_interval_items(interval::Ptr{dc_interval}, membership::Int32, items::Ptr{Int32}, capacity::Int32, count::Ptr{Int32})::Status
@declare dc_interval_set_size(interval::Ptr{dc_interval}, at_least::Int32, at_most::Int32)::Status
@declare dc_interval_get_size(interval::Ptr{dc_interval}, at_least::Ptr{Int32}, at_most::Ptr{Int32})::Status
@declare dc_interval_add_constraint(interval::Ptr{dc_interval}, items::Ptr{Int32}, coefficients::Ptr{Float64}, count::Int32, lower::Float64, upper::Float64)::Status

# leveling.h
@callback dc_linear_fn(user::Ptr{Cvoid}, costs::Ptr{Float64}, n::Int32, forced::Int32, least::Ptr{Float64})
@declare dc_leveling_bound(n::Int32, ones::Int32, matrix::Ptr{Float64}, solve::Ptr{Cvoid}, user::Ptr{Cvoid}, iterations::Int32, spread::Float64, bound::Ptr{Float64})::Status

# location.h
@callback dc_term_fn(user::Ptr{Cvoid}, sites::Ptr{Int32}, degree::Int32, coefficient::Float64)
@declare dc_location_create(row_count::Int32, column_count::Int32, entry_count::Int64, rows::Ptr{Int32}, columns::Ptr{Int32}, values::Ptr{Float64}, fixed_costs::Ptr{Float64}, weights::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_location_create_points(client_count::Int32, site_count::Int32, metric::Cstring, client_points::Ptr{Float64}, site_points::Ptr{Float64}, fixed_costs::Ptr{Float64}, weights::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_location_client_count(oracle::Ptr{dc_oracle})::Int32
@declare dc_location_fixed_costs(oracle::Ptr{dc_oracle}, fixed_costs::Ptr{Float64})::Status
@declare dc_location_assign(oracle::Ptr{dc_oracle}, sites::Ptr{Int32}, count::Int32, site_of_client::Ptr{Int32}, cost_of_client::Ptr{Float64})::Status
@declare dc_location_hammer(oracle::Ptr{dc_oracle}, interval::Ptr{dc_interval}, receive::Ptr{Cvoid}, user::Ptr{Cvoid})::Status

# logdet.h
@declare dc_logdet_create(n::Int32, matrix::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_design_create(n::Int32, dimension::Int32, features::Ptr{Float64}, ridge::Float64, out::Ptr{Ptr{dc_oracle}})::Status

# matrix.h
const DC_ROW_MAJOR = Int32(-101)
const DC_COLUMN_MAJOR = Int32(-102)

# options.h
@declare dc_describe(table::Cstring, index::Int32, field::Cstring)::Cstring

# oracle.h
const DC_MAXIMIZE = Int32(0)
const DC_MINIMIZE = Int32(1)
@callback dc_value_fn(user::Ptr{Cvoid}, items::Ptr{Int32}, count::Int32, value::Ptr{Float64})
@callback dc_gains_fn(user::Ptr{Cvoid}, items::Ptr{Int32}, count::Int32, candidates::Ptr{Int32}, candidate_count::Int32, gains::Ptr{Float64})
@callback dc_change_fn(user::Ptr{Cvoid}, element::Int32)
@declare dc_oracle_create(n::Int32, sense::Int32, value::Ptr{Cvoid}, user::Ptr{Cvoid}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_oracle_set_gains(oracle::Ptr{dc_oracle}, gains::Ptr{Cvoid})::Status
@declare dc_oracle_set_incremental(oracle::Ptr{dc_oracle}, add::Ptr{Cvoid}, undo::Ptr{Cvoid})::Status
@declare dc_oracle_declare(oracle::Ptr{dc_oracle}, property::Cstring)::Status
@declare dc_linear_create(n::Int32, sense::Int32, weights::Ptr{Float64}, constant::Float64, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_sum_create(count::Int32, oracles::Ptr{Ptr{dc_oracle}}, weights::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_oracle_free(oracle::Ptr{dc_oracle})::Cvoid
@declare dc_oracle_size(oracle::Ptr{dc_oracle})::Int32
@declare dc_oracle_sense(oracle::Ptr{dc_oracle})::Int32
@declare dc_oracle_kind(oracle::Ptr{dc_oracle})::Cstring
@declare dc_oracle_label(oracle::Ptr{dc_oracle}, element::Int32)::Cstring
@declare dc_oracle_find_label(oracle::Ptr{dc_oracle}, label::Cstring, element::Ptr{Int32})::Status
@declare dc_oracle_note(oracle::Ptr{dc_oracle}, index::Int32)::Cstring
@declare dc_oracle_add_note(oracle::Ptr{dc_oracle}, sentence::Cstring)::Status
@declare dc_oracle_value(oracle::Ptr{dc_oracle}, items::Ptr{Int32}, count::Int32, value::Ptr{Float64})::Status
@declare dc_oracle_gains(oracle::Ptr{dc_oracle}, items::Ptr{Int32}, count::Int32, candidates::Ptr{Int32}, candidate_count::Int32, gains::Ptr{Float64})::Status
@declare dc_oracle_rank(oracle::Ptr{dc_oracle}, items::Ptr{Int32}, count::Int32, order::Ptr{Int32}, gains::Ptr{Float64})::Status
@declare dc_oracle_check(oracle::Ptr{dc_oracle}, samples::Int64, seed::UInt64, noise::Float64, sets::Ptr{Ptr{dc_interval}}, element::Ptr{Int32})::Status

# places.h
@declare dc_places_client_count(oracle::Ptr{dc_oracle})::Int32
@declare dc_places_client_label(oracle::Ptr{dc_oracle}, client::Int32)::Cstring
@declare dc_places_text(oracle::Ptr{dc_oracle}, name::Cstring)::Cstring
@declare dc_places_numbers(oracle::Ptr{dc_oracle}, name::Cstring, numbers::Ptr{Float64}, capacity::Int32, count::Ptr{Int32})::Status
@declare dc_places_assign(oracle::Ptr{dc_oracle}, sites::Ptr{Int32}, count::Int32, site_of_client::Ptr{Int32}, distance_of_client::Ptr{Float64})::Status

# plan.h
@declare dc_plan_create(oracle::Ptr{dc_oracle}, items::Ptr{Int32}, count::Int32, state::Int32, bound::Float64, out::Ptr{Ptr{dc_plan}})::Status
@declare dc_plan_free(plan::Ptr{dc_plan})::Cvoid
@declare dc_plan_assign(plan::Ptr{dc_plan}, site_of_client::Ptr{Int32}, client_count::Int32)::Status
@declare dc_plan_numbers(plan::Ptr{dc_plan}, name::Cstring, numbers::Ptr{Float64}, capacity::Int32, count::Ptr{Int32})::Status
@declare dc_plan_add_note(plan::Ptr{dc_plan}, sentence::Cstring)::Status
@declare dc_plan_add_answer(plan::Ptr{dc_plan}, question::Cstring, subject::Float64, items::Ptr{Int32}, count::Int32, state::Int32, value::Float64, bound::Float64)::Status
@declare dc_plan_write(plan::Ptr{dc_plan}, format::Cstring, title::Cstring, bytes::Ptr{UInt8}, capacity::Int64, size::Ptr{Int64})::Status

# quadratic.h
@declare dc_quadratic_create(row_count::Int32, column_count::Int32, entry_count::Int64, rows::Ptr{Int32}, columns::Ptr{Int32}, values::Ptr{Float64}, linear::Ptr{Float64}, sense::Int32, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_max_cut_create(vertex_count::Int32, edge_count::Int64, tails::Ptr{Int32}, heads::Ptr{Int32}, weights::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_graph_cut_create(row_count::Int32, column_count::Int32, entry_count::Int64, rows::Ptr{Int32}, columns::Ptr{Int32}, values::Ptr{Float64}, relevance::Ptr{Float64}, redundancy::Float64, out::Ptr{Ptr{dc_oracle}})::Status

# reader.h
@declare dc_reader_create(out::Ptr{Ptr{dc_reader}})::Status
@declare dc_reader_free(reader::Ptr{dc_reader})::Cvoid
@declare dc_reader_set_number(reader::Ptr{dc_reader}, name::Cstring, value::Float64)::Status
@declare dc_reader_set_text(reader::Ptr{dc_reader}, name::Cstring, value::Cstring)::Status
@declare dc_reader_read_file(reader::Ptr{dc_reader}, path::Cstring, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_reader_read_bytes(reader::Ptr{dc_reader}, bytes::Ptr{UInt8}, size::Int64, name::Cstring, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_reader_read_costs(reader::Ptr{dc_reader}, path::Cstring, oracle::Ptr{dc_oracle}, costs::Ptr{Float64})::Status
@declare dc_reader_format(reader::Ptr{dc_reader})::Cstring

# reducer.h
@declare dc_reducer_create(oracle::Ptr{dc_oracle}, name::Cstring, out::Ptr{Ptr{dc_reducer}})::Status
@declare dc_reducer_apply(reducer::Ptr{dc_reducer}, interval::Ptr{dc_interval}, accuracy::Float64, spent::Ptr{Float64})::Status
@declare dc_reducer_free(reducer::Ptr{dc_reducer})::Cvoid

# selection.h
@declare dc_facility_create(row_count::Int32, column_count::Int32, entry_count::Int64, rows::Ptr{Int32}, columns::Ptr{Int32}, values::Ptr{Float64}, weights::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_coverage_create(row_count::Int32, column_count::Int32, entry_count::Int64, rows::Ptr{Int32}, columns::Ptr{Int32}, values::Ptr{Float64}, weights::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_influence_create(row_count::Int32, column_count::Int32, entry_count::Int64, rows::Ptr{Int32}, columns::Ptr{Int32}, values::Ptr{Float64}, weights::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_feature_create(row_count::Int32, column_count::Int32, entry_count::Int64, rows::Ptr{Int32}, columns::Ptr{Int32}, values::Ptr{Float64}, weights::Ptr{Float64}, shape::Cstring, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_saturated_create(row_count::Int32, column_count::Int32, entry_count::Int64, rows::Ptr{Int32}, columns::Ptr{Int32}, values::Ptr{Float64}, weights::Ptr{Float64}, caps::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status

# solver.h
const DC_RUNNING = Int32(0)
const DC_OPTIMAL = Int32(1)
const DC_WITHIN_ACCURACY = Int32(2)
const DC_INFEASIBLE = Int32(3)
const DC_LIMIT = Int32(4)
const DC_INTERRUPTED = Int32(5)
const DC_EVENT_NODE = Int32(0)
const DC_EVENT_PRESERVED = Int32(1)
const DC_EVENT_CORRECTED = Int32(2)
const DC_EVENT_FIXED = Int32(3)
const DC_EVENT_FATHOMED = Int32(4)
const DC_EVENT_BRANCHED = Int32(5)
const DC_EVENT_SPLIT_SIZE = Int32(6)
const DC_EVENT_SOLUTION = Int32(7)
@callback dc_event_fn(user::Ptr{Cvoid}, kind::Int32, rule::Cstring, element::Int32, side::Int32, amount::Float64)
@callback dc_progress_fn(user::Ptr{Cvoid}, solver::Ptr{dc_solver})
@callback dc_log_fn(user::Ptr{Cvoid}, line::Cstring)
@declare dc_solver_create(oracle::Ptr{dc_oracle}, out::Ptr{Ptr{dc_solver}})::Status
@declare dc_solver_free(solver::Ptr{dc_solver})::Cvoid
@declare dc_solver_set_number(solver::Ptr{dc_solver}, name::Cstring, value::Float64)::Status
@declare dc_solver_set_text(solver::Ptr{dc_solver}, name::Cstring, value::Cstring)::Status
@declare dc_solver_get_number(solver::Ptr{dc_solver}, name::Cstring, value::Ptr{Float64})::Status
@declare dc_solver_get_text(solver::Ptr{dc_solver}, name::Cstring, value::Ptr{Cstring})::Status
@declare dc_solver_set_size(solver::Ptr{dc_solver}, at_least::Int32, at_most::Int32)::Status
@declare dc_solver_add_constraint(solver::Ptr{dc_solver}, items::Ptr{Int32}, coefficients::Ptr{Float64}, count::Int32, lower::Float64, upper::Float64)::Status
@declare dc_solver_add_budget(solver::Ptr{dc_solver}, costs::Ptr{Float64}, budget::Float64)::Status
@declare dc_solver_force(solver::Ptr{dc_solver}, items::Ptr{Int32}, count::Int32)::Status
@declare dc_solver_forbid(solver::Ptr{dc_solver}, items::Ptr{Int32}, count::Int32)::Status
@declare dc_solver_set_interval(solver::Ptr{dc_solver}, interval::Ptr{dc_interval})::Status
@declare dc_solver_add_reducer(solver::Ptr{dc_solver}, reducer::Ptr{dc_reducer})::Status
@declare dc_solver_add_bounder(solver::Ptr{dc_solver}, bounder::Ptr{dc_bounder})::Status
@declare dc_solver_set_brancher(solver::Ptr{dc_solver}, brancher::Ptr{dc_brancher})::Status
@declare dc_solver_watch(solver::Ptr{dc_solver}, items::Ptr{Int32}, count::Int32)::Status
@declare dc_solver_step(solver::Ptr{dc_solver}, max_nodes::Int64)::Status
@declare dc_solver_run(solver::Ptr{dc_solver})::Status
@declare dc_solver_interrupt(solver::Ptr{dc_solver})::Cvoid
@declare dc_solver_offer(solver::Ptr{dc_solver}, items::Ptr{Int32}, count::Int32)::Status
@declare dc_solver_state(solver::Ptr{dc_solver})::Int32
@declare dc_solver_message(solver::Ptr{dc_solver})::Cstring
@declare dc_solver_note(solver::Ptr{dc_solver}, index::Int32)::Cstring
@declare dc_solver_value(solver::Ptr{dc_solver})::Float64
@declare dc_solver_bound(solver::Ptr{dc_solver})::Float64
@declare dc_solver_gap(solver::Ptr{dc_solver})::Float64
@declare dc_solver_solution(solver::Ptr{dc_solver}, items::Ptr{Int32}, capacity::Int32, count::Ptr{Int32})::Status
@declare dc_solver_witness(solver::Ptr{dc_solver}, sets::Ptr{Ptr{dc_interval}}, element::Ptr{Int32})::Status
@declare dc_solver_statistic(solver::Ptr{dc_solver}, name::Cstring, value::Ptr{Float64})::Status
@declare dc_solver_profiled_part(solver::Ptr{dc_solver}, index::Int32)::Cstring
@declare dc_solver_on_event(solver::Ptr{dc_solver}, event::Ptr{Cvoid}, user::Ptr{Cvoid})::Status
@declare dc_solver_on_progress(solver::Ptr{dc_solver}, progress::Ptr{Cvoid}, user::Ptr{Cvoid})::Status
@declare dc_solver_on_log(solver::Ptr{dc_solver}, log::Ptr{Cvoid}, user::Ptr{Cvoid})::Status

# status.h
const DC_OK = Int32(0)
const DC_ERROR_ARGUMENT = Int32(1)
const DC_ERROR_STATE = Int32(2)
const DC_ERROR_MEMORY = Int32(3)
const DC_ERROR_CALLBACK = Int32(4)
const DC_ERROR_FILE = Int32(5)
const DC_ERROR_FORMAT = Int32(6)
const DC_ERROR_CUT_OFF = Int32(7)
const DC_ERROR_NOT_SUBMODULAR = Int32(8)
@declare dc_last_error()::Cstring
@declare dc_version()::Cstring

# study.h
@declare dc_study_frontier(solver::Ptr{dc_solver}, costs::Ptr{Float64}, limits::Ptr{Float64}, count::Int32, out::Ptr{Ptr{dc_study}})::Status
@declare dc_study_what_if(solver::Ptr{dc_solver}, items::Ptr{Int32}, count::Int32, out::Ptr{Ptr{dc_study}})::Status
@declare dc_study_alternatives(solver::Ptr{dc_solver}, count::Int32, out::Ptr{Ptr{dc_study}})::Status
@declare dc_study_free(study::Ptr{dc_study})::Cvoid
@declare dc_study_step(study::Ptr{dc_study}, state::Ptr{Int32})::Status
@declare dc_study_count(study::Ptr{dc_study})::Int32
@declare dc_study_number(study::Ptr{dc_study}, answer::Int32, name::Cstring, value::Ptr{Float64})::Status
@declare dc_study_solution(study::Ptr{dc_study}, answer::Int32, items::Ptr{Int32}, capacity::Int32, count::Ptr{Int32})::Status

# tour.h
@declare dc_tour_create(city_count::Int32, costs::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status
@declare dc_tour_city_count(oracle::Ptr{dc_oracle})::Int32
@declare dc_tour_element(oracle::Ptr{dc_oracle}, from::Int32, to::Int32, element::Ptr{Int32})::Status
@declare dc_tour_order(oracle::Ptr{dc_oracle}, items::Ptr{Int32}, count::Int32, cities::Ptr{Int32})::Status
@declare dc_tour_items(oracle::Ptr{dc_oracle}, cities::Ptr{Int32}, items::Ptr{Int32})::Status

# tree.h
@declare dc_tree_create(vertex_count::Int32, edge_count::Int32, from::Ptr{Int32}, to::Ptr{Int32}, costs::Ptr{Float64}, pair_costs::Ptr{Float64}, out::Ptr{Ptr{dc_oracle}})::Status
