void led_set(int v);
