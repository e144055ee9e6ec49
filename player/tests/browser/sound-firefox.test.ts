import { testSound } from "./sound.ts";

testSound("firefox");
