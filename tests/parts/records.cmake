caravan_program(records_bench SOURCES bench/records_bench.cc USES field_rig caravan_transport)
caravan_program(outliers_bench SOURCES bench/outliers_bench.cc USES caravan_estimation)
