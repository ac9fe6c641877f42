display_list(stream_to_list(stream_append(stream(1),
                                          stream_reverse(enum_stream(2, 3)))));
                                          // expect: list(1, 3, 2)
display_list(stream_to_list(stream_remove(1, stream(2, 1, 1)))); // expect: list(2, 1)
display_list(
    stream_to_list(stream_remove_all(1, list_to_stream(list(1, 2, 1, 1, 3)))));
    // expect: list(2, 3)
display_list(eval_stream(stream_member(5,
                                       stream_filter(x => x % 2 === 1,
                                                     integers_from(0))),
                         2)); // expect: list(5, 7)
display_list(list(is_stream(stream(1)),
                  is_stream(list(1)),
                  is_stream(pair(1, x => null)))); // expect: list(true, false, false)
