import { testSound } from "./sound.ts";

testSound("chromium");
