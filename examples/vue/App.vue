<script setup lang="ts">
import { ref } from 'vue';
import 'skiagram/vue';

const status = ref('Loading');
</script>

<template>
  <drr-viewer src="ct.zip" view="PA" @drr-render="({ detail }) => (status = `${detail.geometry.width} pixels`)" />
  <output>{{ status }}</output>
</template>
