import assert from "node:assert/strict";
import { test } from "node:test";
import { Bytes } from "../src/bytes.ts";
import { dataInTags } from "../src/files/lossy.ts";
import { readTags } from "../src/files/tags.ts";
import { golden } from "./support/paths.ts";
import { bytesAt } from "./support/programs.ts";

async function dataIn(all: Uint8Array): Promise<Uint8Array | undefined> {
    return dataInTags(await readTags(new Bytes(all), "mpeg"));
}

void test("an MP3 of version 2.3 gives the data that one of 2.4 does", async () => {
    const data = await dataIn(bytesAt(golden("Embedded/song.mp3")));

    assert.ok(data?.length);
    assert.deepEqual(await dataIn(bytesAt(golden("Embedded/song.id3v23.mp3"))), data);
});

void test("a tag of version 2.4 whose frames have plain sizes gives its data", async () => {
    const sound = bytesAt(golden("Embedded/song.id3v23.mp3"));
    const mislabelled = new Uint8Array(sound);
    mislabelled[3] = 4;

    assert.deepEqual(await dataIn(mislabelled), await dataIn(new Uint8Array(sound)));
});
